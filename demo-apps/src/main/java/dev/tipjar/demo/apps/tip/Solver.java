package dev.tipjar.demo.apps.tip;

import dev.tipjar.Discloses;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/**
 * Finds the largest singular value of a dense matrix on disk by power iteration, reading all its
 * rows once in each iteration. The paper's Davidson.
 */
public class Solver {
  public static final int COLUMNS = 1024;
  public static final int ROW_BYTES = COLUMNS * Double.BYTES;

  final Path matrix;

  private Solver(Path matrix) {
    this.matrix = matrix;
  }

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("plain|hints|threads MATRIX ITERATIONS", args);
    Path matrix = arguments.path(1);
    Solver solver =
        arguments.is(0, "hints")
            ? new Disclosing(matrix)
            : arguments.is(0, "threads") ? new ReadingAhead(matrix) : new Solver(matrix);
    System.out.printf(
        Locale.ROOT, "largest singular value %.9f%n", solver.solve(arguments.count(2)));
  }

  double solve(int iterations) throws IOException {
    double[] vector = new double[COLUMNS];
    Arrays.fill(vector, 1 / Math.sqrt(COLUMNS));
    double eigenvalue = 0;
    try (FileChannel rows = FileChannel.open(matrix)) {
      long size = rows.size();
      for (int i = 0; i < iterations; i++) {
        double[] product = multiplyByGram(rows, size, vector);
        double norm = Math.sqrt(dot(product, product));
        if (norm < eigenvalue * (1 - 1e-12)) {
          throw new IOException("the estimate fell, so " + matrix + " changed between passes");
        }
        eigenvalue = norm;
        Arrays.setAll(vector, column -> product[column] / norm);
      }
    }
    return Math.sqrt(eigenvalue);
  }

  /** Returns the transpose of the matrix, times the matrix, times {@code vector}. */
  double[] multiplyByGram(FileChannel rows, long size, double[] vector) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(ROW_BYTES);
    double[] row = new double[COLUMNS];
    double[] product = new double[COLUMNS];
    for (long offset = 0; offset < size; offset += ROW_BYTES) {
      Channels.readFully(rows, buffer, offset).asDoubleBuffer().get(row);
      addTerm(product, row, vector);
    }
    return product;
  }

  private static void addTerm(double[] product, double[] row, double[] vector) {
    double weight = dot(row, vector);
    for (int column = 0; column < COLUMNS; column++) {
      product[column] += weight * row[column];
    }
  }

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  private static final class Disclosing extends Solver {
    Disclosing(Path matrix) {
      super(matrix);
    }

    @Discloses(files = "matrix", passes = "$0")
    @Override
    double solve(int iterations) throws IOException {
      return super.solve(iterations);
    }
  }

  /** Reads chunks that span every disk, the next while it works on one. More at once would seek. */
  private static final class ReadingAhead extends Solver {
    private static final int CHUNK_BYTES = 128 * ROW_BYTES;

    ReadingAhead(Path matrix) {
      super(matrix);
    }

    @Override
    double[] multiplyByGram(FileChannel rows, long size, double[] vector) throws IOException {
      double[] row = new double[COLUMNS];
      double[] product = new double[COLUMNS];
      Parallel.inOrder(
          Parallel.chunks(size, CHUNK_BYTES),
          2,
          start ->
              Channels.read(rows, start, (int) Math.min(CHUNK_BYTES, size - start))
                  .asDoubleBuffer(),
          chunk -> {
            while (chunk.hasRemaining()) {
              chunk.get(row);
              addTerm(product, row, vector);
            }
          });
      return product;
    }
  }
}
