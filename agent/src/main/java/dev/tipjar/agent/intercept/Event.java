package dev.tipjar.agent.intercept;

import dev.tipjar.agent.base.Privileged;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call of the {@link Engine}, as an object, so that it can be made on another thread or with
 * the agent's own permissions.
 */
final class Event extends Privileged<@Nullable Void> {
  /** The methods of {@link Engine}. */
  enum Kind {
    OPENED,
    STALLED,
    READS_TINY,
    CLOSING,
    ABANDONED,
    LOCKING,
    MAPPING_FOR_WRITING,
    SYNCHRONISED,
    LOOKED_UP,
    REMOVING,
    SPAWNING
  }

  private final Engine engine;
  private final Kind kind;
  private final @Nullable Object subject;
  private final boolean slowly;

  /** The subject is a {@link Handle} or a path, as the kind needs. */
  Event(Engine engine, Kind kind, @Nullable Object subject, boolean slowly) {
    this.engine = engine;
    this.kind = kind;
    this.subject = subject;
    this.slowly = slowly;
  }

  @Override
  public @Nullable Void run() {
    switch (kind) {
      case OPENED -> engine.opened(handle(), slowly);
      case STALLED -> engine.stalled(handle());
      case READS_TINY -> engine.readsTiny(handle());
      case CLOSING -> {
        handle().endHeard = true;
        engine.closing(handle());
      }
      case ABANDONED -> engine.abandoned(handle());
      case LOCKING -> engine.locking(handle());
      case MAPPING_FOR_WRITING -> engine.mappingForWriting(handle());
      case SYNCHRONISED -> engine.synchronised();
      case LOOKED_UP -> engine.lookedUp(Objects.requireNonNull(subject), slowly);
      case REMOVING -> engine.removing(Objects.requireNonNull(subject));
      case SPAWNING -> engine.spawning();
    }
    return null;
  }

  private Handle handle() {
    return (Handle) Objects.requireNonNull(subject);
  }
}
