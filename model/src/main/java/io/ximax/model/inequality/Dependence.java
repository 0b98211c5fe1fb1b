package io.ximax.model.inequality;

import io.ximax.model.certificate.subject.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How a parameter-dependent W moves over a box (Gahinet, Apkarian and Chilali 1996): as W₀ + Σ φ_k
 * W_k, with a φ that is linear in ξ or in one parameter's deviation.
 *
 * @param absolute whether the box's coordinates are those deviations themselves
 * @param axes those along which it moves, rising
 */
public record Dependence(boolean absolute, int[] axes) {
  public static final Dependence NONE = new Dependence(false, new int[0]);

  /**
   * The centre of a box, or where W does not move with ξ, the middle of its ranges at its least
   * coupling.
   */
  public double[] anchor(Region box) {
    double[] anchor = box.centre();
    anchor[0] = isAlong(0) ? anchor[0] : box.low()[0];
    return anchor;
  }

  boolean isAlong(int axis) {
    return Arrays.binarySearch(axes, axis) >= 0;
  }

  /** φ_k at a point of a box. It is 0 at the centre, and at most 1 in size. */
  double weight(int k, Region box, double[] point) {
    int axis = axes[k];
    double offset = 2 * (point[axis] - box.low()[axis]) / (box.high()[axis] - box.low()[axis]) - 1;
    return axis == 0 || absolute ? offset : offset * point[0] / box.high()[0];
  }

  /** The corners of a box along these axes, in the order of a cell's. */
  List<double[]> corners(Region box) {
    List<double[]> corners = new ArrayList<>();
    for (int bits = 0; bits < 1 << axes.length; bits++) {
      double[] shares = new double[box.axes()];
      for (int k = 0; k < axes.length; k++) {
        shares[axes[k]] = bits >> k & 1;
      }
      corners.add(box.at(shares));
    }
    return corners;
  }
}
