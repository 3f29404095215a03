package dev.tipjar.demo.data;

import dev.tipjar.demo.apps.tip.Solver;
import dev.tipjar.demo.apps.tip.VolumeSlices;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Datasets of numbers on a grid, for {@link VolumeSlices} and {@link Solver}. */
public final class Grids {
  private Grids() {}

  /** {@code volume.bin}: a cube of {@link #density}, whose side is a multiple of a brick's. */
  public static Dataset volume(int side) {
    return new Dataset("volume-" + side, dir -> writeVolume(dir.resolve("volume.bin"), side));
  }

  /** {@code matrix.bin}: noise with a slight bias, so that one singular value stands out. */
  public static Dataset matrix(int rows) {
    return new Dataset("matrix-" + rows, dir -> writeMatrix(dir.resolve("matrix.bin"), rows));
  }

  /** Nested shells from 0 to 1, different along each axis. */
  public static float density(int x, int y, int z) {
    return (x * x + 2 * y * y + 3 * z * z) % 4093 / 4093f;
  }

  private static void writeVolume(Path file, int side) throws IOException {
    try (OutputStream out = Draws.create(file)) {
      for (int z = 0; z < side; z += VolumeSlices.BRICK_DEPTH) {
        for (int y = 0; y < side; y += VolumeSlices.BRICK_WIDTH) {
          for (int x = 0; x < side; x += VolumeSlices.BRICK_WIDTH) {
            out.write(brickAt(x, y, z));
          }
        }
      }
    }
  }

  private static byte[] brickAt(int x, int y, int z) {
    int width = VolumeSlices.BRICK_WIDTH;
    ByteBuffer brick = ByteBuffer.allocate(VolumeSlices.BRICK_VOXELS * Float.BYTES);
    for (int i = 0; i < VolumeSlices.BRICK_VOXELS; i++) {
      brick.putFloat(density(x + i % width, y + i / width % width, z + i / width / width));
    }
    return brick.array();
  }

  private static void writeMatrix(Path file, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(13);
    try (DataOutputStream out = Draws.create(file)) {
      for (int i = 0; i < rows * Solver.COLUMNS; i++) {
        out.writeDouble(random.nextDouble() - 0.48);
      }
    }
  }
}
