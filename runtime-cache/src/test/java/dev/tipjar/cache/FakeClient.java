package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.Landing;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * One file behind a FUSE client, in virtual time. The client makes a request for each read, or else
 * keeps a stream for each descriptor, serves its reads in turn and restarts it at each jump.
 */
final class FakeClient implements FileSource {
  static final long MIB = 1 << 20;

  final CachedFile cached;
  boolean streams = true;
  long latencyNanos = 20 * MILLI;
  long nanosPerByte = 8;

  /** What an abandoned stream still takes from the line, which all descriptors share. */
  long wastePerRestart;

  int restarts;
  int peakInFlight;

  /** The most reads that were ever in flight on one descriptor. */
  int peakOnOneDescriptor;

  private final Rig rig;
  private final BitSet pages = new BitSet();
  private final List<Descriptor> descriptors = new ArrayList<>(List.of(new Descriptor()));
  private long lineFreeAt;
  private int inFlight;

  private static final class Descriptor {
    long position;
    long freeAt;
    int users;
  }

  FakeClient(Rig rig, long size) {
    this.rig = rig;
    Device device = rig.cache.addDevice("client", null);
    rig.cache.measureDescriptors(device);
    cached = rig.cache.addFile(device, this, Landing.JVM, size, null);
  }

  int descriptors() {
    return descriptors.size();
  }

  /** Reads as the agent does for the application. */
  void readThroughCache(long offset, int length) {
    rig.cache.awaitSweep(cached, offset, length);
    assertThat(rig.cache.read(cached, offset, length, new byte[length], 0, ReadListener.NONE))
        .isEqualTo(length);
    rig.think(0);
  }

  @Override
  public int read(long offset, long address, int length) {
    return serve(descriptors.get(0), offset, length);
  }

  @Override
  public int readApart(long offset, long address, int length) {
    List<Descriptor> own = descriptors.subList(1, descriptors.size());
    Descriptor chosen =
        own.stream()
            .filter(one -> one.position == offset)
            .findAny()
            .or(() -> own.stream().filter(one -> one.users == 0).findAny())
            .orElseGet(Descriptor::new);
    if (!own.contains(chosen)) {
      own.add(chosen);
    }
    return serve(chosen, offset, length);
  }

  @Override
  public int readAside(long offset, long address, int length) {
    return serve(descriptors.get(descriptors.size() - 1), offset, length);
  }

  private int serve(Descriptor descriptor, long offset, int length) {
    int first = (int) (offset / BLOCK);
    int end = (int) ((offset + length - 1) / BLOCK) + 1;
    if (pages.nextClearBit(first) >= end) {
      return length;
    }
    boolean jumps = streams && offset != descriptor.position;
    restarts += jumps ? 1 : 0;
    long start = streams ? Math.max(rig.nanos(), descriptor.freeAt) : rig.nanos();
    long lineNanos = (length + (jumps ? wastePerRestart : 0)) * nanosPerByte;
    lineFreeAt = Math.max(lineFreeAt, rig.nanos()) + lineNanos;
    long waitNanos = jumps || !streams ? latencyNanos : 0;
    descriptor.freeAt = Math.max(lineFreeAt, start + waitNanos + length * nanosPerByte);
    descriptor.position = offset + length;
    peakInFlight = Math.max(peakInFlight, ++inFlight);
    peakOnOneDescriptor = Math.max(peakOnOneDescriptor, ++descriptor.users);
    rig.think(descriptor.freeAt - rig.nanos());
    descriptor.users--;
    inFlight--;
    pages.set(first, end);
    return length;
  }
}
