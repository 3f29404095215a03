package dev.tipjar.cluster.disk;

import dev.tipjar.wire.Message;

/** A request that the node will not carry out, with the reply that says why. */
public final class Refusal extends Exception {
  private final Message.Reason reason;

  Refusal(Message.Reason reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
  }

  /** What the agent is told. */
  public Message.Refused reply() {
    return new Message.Refused(reason, String.valueOf(getMessage()));
  }
}
