package io.ximax.model.robust;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.lmi.Sdp;
import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.Monomial;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.CellInequality;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Subject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shape of the question whether one W, with blocks of given sizes, serves over a whole box: the
 * parts into which its inequality falls, and what it costs. Immutable.
 */
public final class CommonForm {
  /** Multiply-adds of one iteration of the LMI solver. A margin takes about 150. */
  private static final double MOST_WORK = 4e9;

  /** An inequality is imposed at about this many points for each axis that it depends on. */
  private static final int POINTS_AN_AXIS = 3;

  private static final double BYTES_A_STATE = 1e4;
  private static final double BYTES_A_CHANNEL = 1e4;
  private static final double BYTES_A_PRODUCT = 0.2;

  /**
   * A group of states with its own inequality, its blocks of W, and the channels that lead into it
   * and out of it.
   */
  record Part(Family family, List<Integer> blocks, List<Port> inputs, List<Port> outputs) {}

  private final Subject subject;
  private final Uncertainty uncertainty;
  private final int[] sizes;
  private final List<Channel> channels;
  private final int[] bounded;
  private final List<Part> parts = new ArrayList<>();

  /** Where each block of W begins in its part. */
  private final int[] offsets;

  public CommonForm(Subject subject, Uncertainty uncertainty, int[] sizes) {
    this.subject = subject;
    this.uncertainty = uncertainty;
    this.sizes = sizes;
    channels = Channel.of(subject, uncertainty);
    int count = uncertainty.parameters().size();
    bounded =
        IntStream.range(0, count)
            .filter(k -> count > Limits.NONAFFINE_PARAMETERS && uncertainty.isAffineIn(k))
            .toArray();
    Grouping grouping =
        Grouping.finest(
            subject,
            uncertainty,
            channels,
            bounded.length > 0 ? new int[] {subject.order()} : sizes);
    Family.of(subject, uncertainty, grouping)
        .forEach(
            family ->
                parts.add(
                    new Part(family, new ArrayList<>(), new ArrayList<>(), new ArrayList<>())));
    offsets = new int[sizes.length];
    for (int i = 0, first = 0; i < sizes.length; first += sizes[i++]) {
      parts.get(grouping.groupOf(first)).blocks.add(i);
      offsets[i] = grouping.placeOf(first);
    }
    for (int k = 0; k < channels.size(); k++) {
      Port.of(k, channels.get(k).b(), grouping).forEach((g, port) -> parts.get(g).inputs.add(port));
      Port.of(
              k,
              List.of(new Uncertainty.Term(0, Monomial.ONE, channels.get(k).c().transposed())),
              grouping)
          .forEach((g, port) -> parts.get(g).outputs.add(port));
    }
  }

  Subject subject() {
    return subject;
  }

  Uncertainty uncertainty() {
    return uncertainty;
  }

  List<Channel> channels() {
    return channels;
  }

  List<Part> parts() {
    return parts;
  }

  /** The parameters that get a slack each, which they do where their corners would be too many. */
  int[] bounded() {
    return bounded;
  }

  boolean isBounded(int parameter) {
    return Arrays.binarySearch(bounded, parameter) >= 0;
  }

  int offset(int block) {
    return offsets[block];
  }

  /** The order of a part's inequality, without the border of its channels. */
  int order(Part part) {
    return (subject.isDiscrete() ? 2 : 1) * part.family.order();
  }

  /** The degree of a part's inequality along an axis. */
  int degree(Part part, int axis) {
    int ofE = part.family.degreeOfE(axis, false);
    int ofA = part.family.degreeOfA(axis, false);
    int degree = subject.isDiscrete() ? Math.max(ofA, 2 * ofE) : Math.max(ofA, ofE) + ofE;
    for (Port input : part.inputs) {
      degree = Math.max(degree, 2 * Family.degree(input.terms(), axis, false));
    }
    return axis == 0 && !part.outputs.isEmpty() ? Math.max(degree, ofE + 1) : degree;
  }

  /** The axes without a slack that a part's inequality depends on. */
  int[] axes(Part part) {
    return IntStream.rangeClosed(0, uncertainty.parameters().size())
        .filter(axis -> !isBounded(axis - 1) && degree(part, axis) > 0)
        .toArray();
  }

  /**
   * What the exact check holds against a cell, or null if it confirms it.
   *
   * @throws ArithmeticException if the cell has left the range of doubles
   */
  CellInequality.@Nullable Doubt check(
      RobustCertificate.Cell cell, boolean absolute, CheckBudget budget) {
    try {
      return new CellInequality(subject, uncertainty, channels, absolute).check(cell, budget);
    } catch (InputException malformed) {
      throw new ArithmeticException(malformed.getMessage());
    }
  }

  /** Whether its LMIs and its exact check are within the limits on their work. */
  public boolean fits() {
    return work() <= MOST_WORK
        && parts.stream()
            .allMatch(
                part ->
                    Arrays.stream(axes(part))
                            .mapToDouble(axis -> degree(part, axis) + 1)
                            .reduce(0.5 * order(part) * (order(part) + 1), (x, y) -> x * y)
                        <= Limits.BERNSTEIN_NUMBERS);
  }

  /** About the bytes of heap that its LMIs and their exact check take. */
  public double bytes() {
    return BYTES_A_STATE * subject.order()
        + BYTES_A_CHANNEL * channels.size()
        + BYTES_A_PRODUCT * work();
  }

  /** About the multiply-adds of one iteration of the LMI solver. */
  public double work() {
    double work = 0;
    int[] weights =
        IntStream.concat(Arrays.stream(sizes), channels.stream().mapToInt(Channel::order))
            .map(CommonForm::entries)
            .toArray();
    List<int[]> cliques = new ArrayList<>();
    for (Part part : parts) {
      int[] unknowns =
          IntStream.concat(
                  part.blocks.stream().mapToInt(i -> i),
                  Stream.concat(part.inputs.stream(), part.outputs.stream())
                      .mapToInt(port -> sizes.length + port.channel()))
              .distinct()
              .sorted()
              .toArray();
      cliques.add(unknowns);
      double own = Arrays.stream(unknowns).mapToDouble(k -> weights[k]).sum();
      double order = order(part) + part.outputs.stream().mapToDouble(Port::width).sum();
      work += Math.max(1, POINTS_AN_AXIS * axes(part).length - 1) * Sdp.work(order, own);
      // Each slack is the difference of two partial sums, which keeps the Schur complement banded.
      double chained = own + 2.0 * entries(order(part));
      work += bounded.length * (2 * Sdp.work(order, chained) + chained * chained * chained / 8);
    }
    Elimination order =
        work > MOST_WORK
            ? null
            : Elimination.of(Graph.ofCliques(weights.length, cliques), weights, MOST_WORK);
    return order == null ? Double.POSITIVE_INFINITY : work + order.work();
  }

  private static int entries(int order) {
    return order * (order + 1) / 2;
  }
}
