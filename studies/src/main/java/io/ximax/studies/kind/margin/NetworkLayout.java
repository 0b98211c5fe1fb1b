package io.ximax.studies.kind.margin;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Places the nodes of a small network so that their distances match the numbers of links between
 * them, by stress majorization.
 */
final class NetworkLayout {
  private static final int ROUNDS = 300;
  private static final int STARTS = 4;

  /** How many links apart the nodes of separate parts are taken to be, beyond the longest path. */
  private static final int APART = 1;

  private NetworkLayout() {}

  /** A point for each node. The drawing is turned to be wider than high. */
  static List<double[]> of(int count, List<int[]> links) {
    double[][] distances = distances(count, links);
    Random random = new Random(0);
    return turned(
        Stream.generate(() -> relaxed(distances, random))
            .limit(STARTS)
            .min(Comparator.comparingDouble(points -> stress(points, distances)))
            .orElseThrow());
  }

  private static double[][] distances(int count, List<int[]> links) {
    double[][] distances = new double[count][count];
    for (int i = 0; i < count; i++) {
      Arrays.fill(distances[i], Double.POSITIVE_INFINITY);
      distances[i][i] = 0;
    }
    for (int[] link : links) {
      distances[link[0]][link[1]] = 1;
      distances[link[1]][link[0]] = 1;
    }
    for (int node = 0; node < count; node++) {
      int k = node;
      for (double[] row : distances) {
        Arrays.setAll(row, j -> Math.min(row[j], row[k] + distances[k][j]));
      }
    }
    double longest =
        Arrays.stream(distances)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .max()
            .orElseThrow();
    for (double[] row : distances) {
      Arrays.setAll(row, j -> Math.min(row[j], longest + APART));
    }
    return distances;
  }

  private static List<double[]> relaxed(double[][] distances, Random random) {
    List<double[]> points =
        Stream.generate(() -> random.doubles(2).toArray()).limit(distances.length).toList();
    for (int step = 0; step < ROUNDS * points.size(); step++) {
      int i = step % points.size();
      double[] own = points.get(i);
      double[] sum = new double[3];
      for (int j = 0; j < points.size(); j++) {
        double[] other = points.get(j);
        double gap = gap(own, other);
        if (gap > 0) {
          double weight = 1 / (distances[i][j] * distances[i][j]);
          sum[0] += weight * (other[0] + distances[i][j] * (own[0] - other[0]) / gap);
          sum[1] += weight * (other[1] + distances[i][j] * (own[1] - other[1]) / gap);
          sum[2] += weight;
        }
      }
      Arrays.setAll(own, axis -> sum[axis] / sum[2]);
    }
    return points;
  }

  private static double gap(double[] first, double[] second) {
    double x = first[0] - second[0];
    double y = first[1] - second[1];
    return Math.sqrt(x * x + y * y);
  }

  private static double stress(List<double[]> points, double[][] distances) {
    return IntStream.range(0, points.size())
        .mapToDouble(
            i ->
                IntStream.range(0, i)
                    .mapToDouble(
                        j -> Math.pow(gap(points.get(i), points.get(j)) / distances[i][j] - 1, 2))
                    .sum())
        .sum();
  }

  /** About its centre, with its longest axis along x, and its first node on the left. */
  private static List<double[]> turned(List<double[]> points) {
    double[] centre =
        IntStream.range(0, 2)
            .mapToDouble(
                axis -> points.stream().mapToDouble(point -> point[axis]).average().orElseThrow())
            .toArray();
    List<double[]> around =
        points.stream()
            .map(point -> new double[] {point[0] - centre[0], point[1] - centre[1]})
            .toList();
    double angle =
        0.5
            * Math.atan2(
                around.stream().mapToDouble(z -> 2 * z[0] * z[1]).sum(),
                around.stream().mapToDouble(z -> z[0] * z[0] - z[1] * z[1]).sum());
    double side =
        around.get(0)[0] * Math.cos(angle) + around.get(0)[1] * Math.sin(angle) > 0 ? -1 : 1;
    double cos = side * Math.cos(angle);
    double sin = side * Math.sin(angle);
    return around.stream()
        .map(z -> new double[] {cos * z[0] + sin * z[1], cos * z[1] - sin * z[0]})
        .toList();
  }
}
