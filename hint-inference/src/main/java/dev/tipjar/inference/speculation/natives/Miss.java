package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.host.HostFile;

/** What a strand waits for: a range of a file, or with a length of 0 its opening. */
public record Miss(HostFile file, long offset, int length) {
  public boolean isOpening() {
    return length == 0;
  }

  public boolean hasArrived() {
    return isOpening() ? file.state() != HostFile.State.OPENING : file.isResident(offset, length);
  }
}
