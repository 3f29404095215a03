package dev.tipjar.demo.apps.tip;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * Renders random plane slices through a cube of floats too large to load. For each, it maps the
 * pixels to voxels, reads the bricks that hold them, and colours the pixels. The paper's
 * XDataSlice.
 */
public final class VolumeSlices {
  /** A brick is 16 by 16 by 8 voxels. In a brick and among bricks, x varies fastest, then y. */
  public static final int BRICK_WIDTH = 16;

  public static final int BRICK_DEPTH = 8;
  public static final int BRICK_VOXELS = BRICK_WIDTH * BRICK_WIDTH * BRICK_DEPTH;

  static final long SEED = 12;

  private static final int BRICK_BYTES = BRICK_VOXELS * Float.BYTES;
  private static final long OUTSIDE = -1;

  private final FileChannel volume;
  private final int side;
  private final boolean hints;
  private final boolean threads;

  private VolumeSlices(FileChannel volume, boolean hints, boolean threads) throws IOException {
    this.volume = volume;
    this.side = (int) Math.round(Math.cbrt((double) volume.size() / Float.BYTES));
    this.hints = hints;
    this.threads = threads;
  }

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("plain|hints|threads VOLUME SLICES", args);
    int slices = arguments.count(2);
    Random random = new Random(SEED);
    CRC32 images = new CRC32();
    try (FileChannel volume = FileChannel.open(arguments.path(1))) {
      VolumeSlices viewer =
          new VolumeSlices(volume, arguments.is(0, "hints"), arguments.is(0, "threads"));
      for (int i = 0; i < slices; i++) {
        images.update(viewer.render(new Plane(random, viewer.side)));
      }
    }
    System.out.println(slices + " slices, checksum " + images.getValue());
  }

  /** Returns a square grey image, black where the plane leaves the volume. */
  private byte[] render(Plane plane) throws IOException {
    long[] voxels = new long[side * side];
    BitSet needed = new BitSet();
    for (int pixel = 0; pixel < voxels.length; pixel++) {
      voxels[pixel] = voxelAt(plane, pixel % side - side / 2, pixel / side - side / 2);
      if (voxels[pixel] != OUTSIDE) {
        needed.set((int) (voxels[pixel] / BRICK_VOXELS));
      }
    }
    FloatBuffer[] bricks = load(needed.stream().toArray(), needed.length());
    byte[] image = new byte[voxels.length];
    for (int pixel = 0; pixel < voxels.length; pixel++) {
      long voxel = voxels[pixel];
      if (voxel != OUTSIDE) {
        float density = bricks[(int) (voxel / BRICK_VOXELS)].get((int) (voxel % BRICK_VOXELS));
        image[pixel] = (byte) (255 * density);
      }
    }
    return image;
  }

  /** Returns the voxel's position in the file, counted in floats. */
  private long voxelAt(Plane plane, int u, int v) {
    int x = plane.coordinate(0, u, v);
    int y = plane.coordinate(1, u, v);
    int z = plane.coordinate(2, u, v);
    if (x < 0 || y < 0 || z < 0 || x >= side || y >= side || z >= side) {
      return OUTSIDE;
    }
    long perRow = side / BRICK_WIDTH;
    long brick = (z / BRICK_DEPTH * perRow + y / BRICK_WIDTH) * perRow + x / BRICK_WIDTH;
    int within =
        ((z % BRICK_DEPTH) * BRICK_WIDTH + y % BRICK_WIDTH) * BRICK_WIDTH + x % BRICK_WIDTH;
    return brick * BRICK_VOXELS + within;
  }

  private FloatBuffer[] load(int[] numbers, int limit) throws IOException {
    FloatBuffer[] bricks = new FloatBuffer[limit];
    if (threads) {
      Parallel.map(IntStream.of(numbers).boxed().toList(), number -> bricks[number] = read(number));
      return bricks;
    }
    try (Disclosure plan = hints ? disclose(numbers) : null) {
      for (int number : numbers) {
        bricks[number] = read(number);
      }
    }
    return bricks;
  }

  private FloatBuffer read(int brick) throws IOException {
    return Channels.read(volume, (long) brick * BRICK_BYTES, BRICK_BYTES).asFloatBuffer();
  }

  private Disclosure disclose(int[] numbers) {
    Disclosure plan = Hints.open();
    for (int number : numbers) {
      plan.range(volume, (long) number * BRICK_BYTES, BRICK_BYTES);
    }
    return plan;
  }
}
