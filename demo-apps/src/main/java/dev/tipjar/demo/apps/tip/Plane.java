package dev.tipjar.demo.apps.tip;

import java.util.Arrays;
import java.util.Random;

/** A plane through a cubic volume: a point on it, and two unit vectors at right angles in it. */
final class Plane {
  private final double[] centre = new double[3];
  private final double[] across;
  private final double[] up;

  /** Draws a plane of any tilt that passes near the middle of the volume. */
  Plane(Random random, int side) {
    Arrays.setAll(centre, axis -> side * (0.4 + 0.2 * random.nextDouble()));
    double azimuth = 2 * Math.PI * random.nextDouble();
    double tilt = StrictMath.acos(random.nextDouble());
    double cos = StrictMath.cos(azimuth);
    double sin = StrictMath.sin(azimuth);
    across = new double[] {cos, sin, 0};
    up =
        new double[] {
          -sin * StrictMath.cos(tilt), cos * StrictMath.cos(tilt), StrictMath.sin(tilt)
        };
  }

  /** Returns one coordinate of the voxel that lies {@code (u, v)} from the centre. */
  int coordinate(int axis, int u, int v) {
    return (int) Math.floor(centre[axis] + u * across[axis] + v * up[axis]);
  }
}
