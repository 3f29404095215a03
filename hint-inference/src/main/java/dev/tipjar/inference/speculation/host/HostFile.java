package dev.tipjar.inference.speculation.host;

/** A file as speculation may see it. No method waits for storage. */
public interface HostFile {
  /** How far opening has come. */
  enum State {
    OPENING,
    OPEN,
    /**
     * Not to be touched for now. That says nothing about the file: it may exist, and the same name
     * may be allowed a moment later.
     */
    REFUSED
  }

  State state();

  /** Returns the size in bytes of an open file. */
  long size();

  /** Tells whether a range, which lies within the file, can be read without a stall. */
  boolean isResident(long offset, int length);

  /** Copies a range to the start of {@code target}. Returns false if it is not resident. */
  boolean copy(long offset, byte[] target, int length);
}
