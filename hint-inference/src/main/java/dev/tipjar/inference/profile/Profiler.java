package dev.tipjar.inference.profile;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CacheStats.DeviceStats;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.inference.history.History;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One run's use of a profile: it is read when this is created, followed from {@link #start}, and
 * written by {@link #save}. Whatever is wrong with the file, the host gets one warning at most.
 */
public final class Profiler {
  /** The name of its hint source. */
  public static final String SOURCE = "profile";

  private static final int MAX_FILE_BYTES = 4 << 20;

  /** A recording in memory and its index take several times the bytes of the file. */
  private static final int HEAP_PER_FILE_BYTE = 64;

  /** Fewer reads say too little about a device to replace what is known of it. */
  private static final int READS_TO_MEASURE = 32;

  private final File name;
  private final ProfileFile file;
  private final int maxBytes;
  private final Job job;
  private final Host host;
  private Profile earlier = new Profile();
  private @Nullable Guide guide;
  private @Nullable Session session;
  private boolean writable = true;
  private boolean warned;

  /** What a profiler needs from the agent. */
  public interface Host {
    /** The absolute path of a file. Called with the cache's lock held. */
    String pathOf(CachedFile file);

    /** Tells the user. */
    void warn(String message);
  }

  /** The earlier run to go by, and whether it had the very same command line. */
  private record Guide(Recording recording, Locator locator, boolean sameJob) {}

  /** Reads the profile, if there is one, for a JVM with this command line and largest heap. */
  public Profiler(File name, String commandLine, long heapBytes, Host host) {
    this.name = name;
    this.host = host;
    maxBytes = (int) Math.min(MAX_FILE_BYTES, heapBytes / HEAP_PER_FILE_BYTE);
    file = new ProfileFile(name, maxBytes);
    job = Job.of(commandLine);
    try {
      Profile read = file.read();
      Profile.Run run = read.nearest(job);
      if (run != null) {
        Recording recording = Recording.decode(run.recording);
        guide = new Guide(recording, new Locator(recording), run.job.isSame(job));
      }
      read.runs.clear();
      earlier = read;
    } catch (UnusableProfileException e) {
      writable = e.replaceable;
      warn(e);
    }
  }

  /** For each site of speculation that earlier runs tried, whether it paid. */
  public Map<String, Boolean> sites() {
    return Map.copyOf(earlier.sites);
  }

  /** Gives the cache and the predictors what earlier runs learned, and starts recording. */
  public synchronized void start(BlockCache cache, History history) {
    Session begun = new Session(cache, history);
    for (DeviceStats device : earlier.devices.values()) {
      cache.expect(device);
    }
    history.setMemory(begun);
    cache.betweenReads(
        new Runnable() {
          @Override
          public void run() {
            if (begun.follower != null && guide != null && guide.sameJob()) {
              begun.follower.lead();
            }
            cache.addRecorder(begun);
          }
        });
    session = begun;
  }

  /** Adds what this run has learned to the file, with the sites where speculation was tried. */
  public synchronized void save(Map<String, Boolean> sites) {
    if (!writable) {
      return;
    }
    Profile learned = Objects.requireNonNull(session, "not started").learned();
    for (Map.Entry<String, Boolean> site : sites.entrySet()) {
      learned.putSite(site.getKey(), site.getValue());
    }
    try {
      file.update(learned);
    } catch (UnusableProfileException e) {
      warn(e);
    } catch (IOException e) {
      warn("could not be written: " + e.getMessage());
    }
  }

  private void warn(UnusableProfileException cause) {
    String outcome = cause.replaceable ? "this run starts a new one" : "it is left as it is";
    warn(cause.getMessage() + "; " + outcome);
  }

  private void warn(String trouble) {
    if (!warned) {
      warned = true;
      host.warn("profile " + name + " " + trouble);
    }
  }

  /** What listens to the cache and the predictors. The cache's lock guards it. */
  private final class Session implements ReadListener, History.Memory {
    final BlockCache cache;
    final History history;
    final Recorder recorder;
    final @Nullable Follower follower;
    final Profile graphs = new Profile();

    Session(BlockCache cache, History history) {
      this.cache = cache;
      this.history = history;
      recorder = new Recorder(Integer.numberOfTrailingZeros(cache.blockBytes()), maxBytes);
      HintSource source = cache.source(SOURCE, HintSource.Kind.FORETOLD);
      follower =
          guide == null ? null : new Follower(cache, source, guide.recording(), guide.locator());
    }

    @Override
    public void observe(ReadEvent access, boolean disclosed) {
      // A program that discloses its reads will do so again, and knows them better.
      if (disclosed) {
        return;
      }
      String path = host.pathOf(access.file());
      recorder.record(
          path, access.file().device(), access.thread(), access.offset(), access.length());
      if (follower != null) {
        follower.observe(path, access);
      }
    }

    @Override
    public long @Nullable [] recall(CachedFile of) {
      return earlier.graphs.get(host.pathOf(of));
    }

    @Override
    public void keep(CachedFile of, long[] edges) {
      graphs.putGraph(host.pathOf(of), edges);
    }

    Profile learned() {
      Profile learned = new Profile();
      Recording[] taken = new Recording[1];
      cache.betweenReads(
          new Runnable() {
            @Override
            public void run() {
              history.saveGraphs();
              learned.update(graphs);
              taken[0] = recorder.recording();
            }
          });
      Recording recording = taken[0];
      // A run that ended early, or found its files in memory, must not erase a fuller one.
      boolean known = guide != null && guide.sameJob() && guide.locator().subsumes(recording);
      if (recording.ranges() > 0 && !known) {
        learned.putRun(new Profile.Run(job, recording.encode()));
      }
      for (DeviceStats device : cache.stats().devices()) {
        if (device.reads() >= READS_TO_MEASURE) {
          learned.putDevice(device);
        }
      }
      return learned;
    }
  }
}
