package dev.tipjar.agent.intercept;

/** The events that the engine hears of, each on the application's thread that caused it. */
public interface Engine {
  /** A file was opened, and no one has used the handle yet. */
  void opened(Handle handle, boolean slowly);

  /** A read of a handle that is not active was slow. */
  void stalled(Handle handle);

  /** A handle that is not active keeps making tiny reads. */
  void readsTiny(Handle handle);

  /** A descriptor is about to be closed, and no prefetch can start on it any more. */
  void closing(Handle handle);

  /** A descriptor was closed without the hooks, by the garbage collector or by native code. */
  void abandoned(Handle handle);

  /** A lock is about to be taken. */
  void locking(Handle handle);

  /** A writable mapping is about to be made through a handle. */
  void mappingForWriting(Handle handle);

  /** The program took a lock or saw a child end, so it may rely on what others wrote before. */
  void synchronised();

  /** A path's attributes were read. */
  void lookedUp(Object path, boolean slowly);

  /** A path is about to be deleted, renamed or replaced. */
  void removing(Object path);

  /** A child process is about to start. */
  void spawning();
}
