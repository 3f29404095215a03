package dev.tipjar.microbench;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The cases. All threads read one warm file, each through descriptors of its own. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls open first.
public class FileCalls {
  /** The system property that names the file. */
  static final String FILE_PROPERTY = "microbench.file";

  /** It fits the processor's cache, so that a read is as cheap as it can be. */
  static final int FILE_BYTES = 1 << 20;

  private static final int PAGE_BYTES = 4096;

  private final File path =
      new File(Objects.requireNonNull(System.getProperty(FILE_PROPERTY), FILE_PROPERTY));
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(PAGE_BYTES);
  private final byte[] page = new byte[PAGE_BYTES];

  private FileChannel channel;
  private RandomAccessFile file;
  private FileInputStream stream;
  private int random;
  private int position;

  @Setup
  public void open() throws IOException {
    channel = FileChannel.open(path.toPath());
    file = new RandomAccessFile(path, "r");
    stream = new FileInputStream(path);
  }

  @TearDown
  public void close() throws IOException {
    channel.close();
    file.close();
    stream.close();
  }

  @Benchmark
  public int positional4k() throws IOException {
    return channel.read(buffer.clear(), randomPage());
  }

  @Benchmark
  public int relative4k() throws IOException {
    if (startsOver(PAGE_BYTES)) {
      channel.position(0);
    }
    return channel.read(buffer.clear());
  }

  @Benchmark
  public int seekAndRead4k() throws IOException {
    file.seek(randomPage());
    return file.read(page);
  }

  @Benchmark
  public int oneByte() throws IOException {
    if (startsOver(1)) {
      stream.getChannel().position(0);
    }
    return stream.read();
  }

  @Benchmark
  public int readInt() throws IOException {
    if (startsOver(Integer.BYTES)) {
      file.seek(0);
    }
    return file.readInt();
  }

  @Benchmark
  public void openAndClose() throws IOException {
    new FileInputStream(path).close();
  }

  @Benchmark
  public long length() throws IOException {
    return file.length();
  }

  private long randomPage() {
    random = random * 1_664_525 + 1_013_904_223;
    return (long) (random >>> 16) % (FILE_BYTES / PAGE_BYTES) * PAGE_BYTES;
  }

  /** Counts a read of {@code bytes}, and returns whether the one before it ended the file. */
  private boolean startsOver(int bytes) {
    boolean atEnd = position == FILE_BYTES;
    position = (atEnd ? 0 : position) + bytes;
    return atEnd;
  }
}
