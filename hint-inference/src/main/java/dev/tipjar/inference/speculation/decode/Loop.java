package dev.tipjar.inference.speculation.decode;

/** The instructions from the target of a backward jump to the last one that leads back to it. */
public record Loop(int header, int end) {
  public boolean contains(int pc) {
    return pc >= header && pc <= end;
  }
}
