package dev.tipjar.inference.profile;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * A profile on disk, which several JVMs may share. It is only ever replaced whole, by a rename, so
 * a reader needs no lock. Writers take turns through a lock file so that none loses another's
 * additions; one that goes ahead without it can lose those, and nothing else.
 */
final class ProfileFile {
  private static final long LOCK_WAIT_NANOS = 2_000_000_000;
  private static final int MAX_LOCK_WAITS = 3;
  private static final long LOCK_POLL_NANOS = 5_000_000;

  private final File file;
  private final int maxBytes;

  ProfileFile(File file, int maxBytes) {
    this.file = file;
    this.maxBytes = maxBytes;
  }

  /** Its contents, which are empty if it does not exist. */
  Profile read() throws UnusableProfileException {
    if (!file.exists()) {
      return new Profile();
    }
    if (!file.isFile()) {
      throw UnusableProfileException.foreign("is not a regular file");
    }
    try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
      long size = in.length();
      byte[] header = new byte[(int) Math.min(size, ProfileFormat.HEADER_BYTES)];
      in.readFully(header);
      ProfileFormat.checkHeader(header, size);
      if (size > maxBytes) {
        throw UnusableProfileException.foreign(
            "is larger than the " + (maxBytes >> 10) + "k that this JVM's heap allows");
      }
      byte[] bytes = new byte[(int) size];
      in.seek(0);
      in.readFully(bytes);
      return ProfileFormat.decode(bytes);
    } catch (IOException e) {
      throw UnusableProfileException.foreign("cannot be read: " + e.getMessage());
    }
  }

  /** Adds to what the file holds by now. Throws if it has become one that must be left alone. */
  void update(Profile learned) throws IOException, UnusableProfileException {
    File target = file.getCanonicalFile();
    File lock = new File(target + ".lock");
    acquire(lock);
    try {
      Profile merged = readOrEmpty();
      merged.update(learned);
      byte[] bytes = ProfileFormat.encode(merged);
      while (bytes.length > maxBytes) {
        merged.shrink();
        bytes = ProfileFormat.encode(merged);
      }
      replace(target, bytes);
    } finally {
      Files.deleteIfExists(lock.toPath());
    }
  }

  private Profile readOrEmpty() throws UnusableProfileException {
    try {
      return read();
    } catch (UnusableProfileException e) {
      if (!e.replaceable) {
        throw e;
      }
      return new Profile();
    }
  }

  /**
   * A lock that outlasts the wait was left by a JVM that died, and is taken over. One that has been
   * made anew meanwhile belongs to a live writer, so the wait starts again, a few times at most.
   */
  private static void acquire(File lock) throws IOException {
    for (int round = 0; round < MAX_LOCK_WAITS; round++) {
      long made = lock.lastModified();
      for (long start = System.nanoTime(); System.nanoTime() - start < LOCK_WAIT_NANOS; ) {
        if (lock.createNewFile()) {
          return;
        }
        LockSupport.parkNanos(LOCK_POLL_NANOS);
      }
      if (lock.lastModified() == made) {
        return;
      }
    }
  }

  /** Nothing is forced to disk: after a crash the checksum tells a torn file from a whole one. */
  private static void replace(File target, byte[] bytes) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    File draft = new File(target + "." + unique + ".tmp");
    try {
      try (FileOutputStream out = new FileOutputStream(draft)) {
        if (target.exists()) {
          keepPermissions(target, draft);
        }
        out.write(bytes);
      }
      Files.move(draft.toPath(), target.toPath(), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft.toPath());
    }
  }

  private static void keepPermissions(File old, File draft) {
    try {
      Files.setPosixFilePermissions(draft.toPath(), Files.getPosixFilePermissions(old.toPath()));
    } catch (IOException ignored) {
      // Some mounts, such as SMB shares, fix the permissions of all their files.
    }
  }
}
