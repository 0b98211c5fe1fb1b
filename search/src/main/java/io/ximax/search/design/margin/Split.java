package io.ximax.search.design.margin;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Cover} of the quadratic test, with the terms that each cone gets and what it all costs.
 */
final class Split {
  /** More subsystems than this make a network. */
  static final int FEW_SUBSYSTEMS = 32;

  /** How near to 0 a costly LMI's t is resolved. */
  static final double COSTLY_GAP = 1e-7;

  /** Up to this many states, no split is worth looking for. */
  static final int FEW_STATES = 24;

  /** A split that loses nothing is taken up to this work, or this many times that of the pairs. */
  private static final double EXACT_WORK = 5e8;

  private static final double EXACT_PREMIUM = 4;

  /** L_Ik W_k R_Jkᵀ and its transpose, for the block rows I and J. */
  record Term(int subsystem, int[] left, int[] right) {}

  private final Cover cover;
  private final int[] sizes;
  private final List<List<Term>> terms = new ArrayList<>();
  private final int[] homes;
  private LmiCost cost = LmiCost.NONE;

  Split(Cover cover, Graph left, Graph right, int[] sizes) {
    this.cover = cover;
    this.sizes = sizes;
    homes = new int[sizes.length];
    cover.cones().forEach(cone -> terms.add(new ArrayList<>()));
    Graph leftColumns = left.transposed();
    Graph rightColumns = right.transposed();
    if (cover.kind() == Decomposition.WHOLE) {
      for (int k = 0; k < sizes.length; k++) {
        terms.get(0).add(new Term(k, leftColumns.neighbours(k), rightColumns.neighbours(k)));
      }
      return;
    }
    Graph blocks = Graph.ofCliques(sizes.length, cover.cones());
    int[] owners = new int[blocks.edgeCount()];
    for (int c = 0; c < cover.cones().size(); c++) {
      for (int i : cover.cones().get(c)) {
        homes[i] = c;
        for (int j : cover.cones().get(c)) {
          owners[blocks.find(i, j)] = c;
        }
      }
    }
    rightColumns.forEach(
        (k, j) -> {
          Map<Integer, IntStream.Builder> rows = new TreeMap<>();
          for (int i : leftColumns.neighbours(k)) {
            rows.computeIfAbsent(owners[blocks.find(i, j)], c -> IntStream.builder()).add(i);
          }
          rows.forEach(
              (c, own) -> terms.get(c).add(new Term(k, own.build().toArray(), new int[] {j})));
        });
  }

  static Split whole(Graph left, Graph right, int[] sizes) {
    return new Split(Cover.whole(sizes.length), left, right, sizes);
  }

  /** The cheapest split that loses nothing, or else that by pairs. Null if none is affordable. */
  static @Nullable Split best(Graph left, Graph right, int[] sizes) {
    Split exact = exact(left, right, sizes, EXACT_WORK);
    if (exact != null) {
      return exact;
    }
    Graph blocks = blocks(left, right);
    Split pairs =
        blocks == null ? null : within(Cover.byPairs(blocks), left, right, sizes, Limits.LMI_WORK);
    double most = pairs == null ? Limits.LMI_WORK : EXACT_PREMIUM * pairs.cost().work();
    exact = most <= EXACT_WORK ? null : exact(left, right, sizes, Math.min(Limits.LMI_WORK, most));
    return exact == null ? pairs : exact;
  }

  /** The cheapest split that loses nothing, if it takes at most some work. */
  static @Nullable Split exact(Graph left, Graph right, int[] sizes, double mostWork) {
    if (Arrays.stream(sizes).sum() <= FEW_STATES) {
      return whole(left, right, sizes);
    }
    Split whole = within(Cover.whole(sizes.length), left, right, sizes, mostWork);
    double most = whole == null ? mostWork : whole.cost().work();
    Graph blocks = blocks(left, right);
    Elimination order = blocks == null ? null : Elimination.of(blocks, sizes, most);
    Split cliques =
        order == null || order.fronts().size() == 1
            ? null
            : within(Cover.byCliques(order), left, right, sizes, most);
    return cliques == null ? whole : cliques;
  }

  private static @Nullable Graph blocks(Graph left, Graph right) {
    Graph turned = right.transposed();
    return left.productWork(turned) > Limits.ENTRIES ? null : left.times(turned).undirected();
  }

  private static @Nullable Split within(
      Cover cover, Graph left, Graph right, int[] sizes, double mostWork) {
    double least =
        cover.cones().stream()
            .mapToDouble(cone -> LmiCost.ofCone(order(cone, sizes), 0).work())
            .sum();
    if (least > mostWork) {
      return null;
    }
    Split split = new Split(cover, left, right, sizes);
    split.cost = split.weigh(mostWork);
    return split.cost.work() > mostWork ? null : split;
  }

  private static int order(int[] subsystems, int[] sizes) {
    return Arrays.stream(subsystems).map(i -> sizes[i]).sum();
  }

  /**
   * Each matrix of unknowns is a node of the Schur complement's graph: the W_k, then the overlaps.
   */
  private LmiCost weigh(double mostWork) {
    int[] weights =
        IntStream.concat(
                Arrays.stream(sizes),
                cover.overlaps().stream().mapToInt(each -> order(each.shared(), sizes)))
            .map(LmiCost::entries)
            .toArray();
    List<Set<Integer>> unknowns = new ArrayList<>();
    terms.forEach(
        own ->
            unknowns.add(
                own.stream().map(Term::subsystem).collect(Collectors.toCollection(TreeSet::new))));
    for (int k = 0; k < cover.overlaps().size(); k++) {
      unknowns.get(cover.overlaps().get(k).first()).add(sizes.length + k);
      unknowns.get(cover.overlaps().get(k).second()).add(sizes.length + k);
    }
    LmiCost sum = LmiCost.NONE;
    for (int size : sizes) {
      sum = sum.plus(LmiCost.ofCone(size, LmiCost.entries(size)));
    }
    List<int[]> cliques =
        unknowns.stream().map(own -> own.stream().mapToInt(k -> k).toArray()).toList();
    for (int c = 0; c < cliques.size(); c++) {
      sum =
          sum.plus(
              LmiCost.ofCone(order(cover.cones().get(c), sizes), order(cliques.get(c), weights)));
    }
    Elimination order =
        sum.work() > mostWork
            ? null
            : Elimination.of(Graph.ofCliques(weights.length, cliques), weights, mostWork);
    return order == null ? new LmiCost(Double.POSITIVE_INFINITY, 0) : sum.plus(LmiCost.of(order));
  }

  Cover cover() {
    return cover;
  }

  /** Of the LMI at one value of ξ. It is 0 for a system so small that it was not weighed. */
  LmiCost cost() {
    return cost;
  }

  /** Whether its LMIs are too large to be solved again and again for the last digits. */
  boolean isCostly() {
    return Arrays.stream(sizes).sum() > FEW_STATES;
  }

  List<Term> termsOf(int cone) {
    return terms.get(cone);
  }

  /** The cone that has a subsystem's diagonal block. */
  int homeOf(int subsystem) {
    return homes[subsystem];
  }

  /** Where each of a cone's subsystems begins in it, and then its order. */
  int[] offsetsOf(int cone) {
    int[] members = cover.cones().get(cone);
    int[] offsets = new int[members.length + 1];
    for (int k = 0; k < members.length; k++) {
      offsets[k + 1] = offsets[k] + sizes[members[k]];
    }
    return offsets;
  }

  /** Whether it has a cone or a block too large for each unknown to get its own coefficients. */
  boolean isCoarse() {
    return Arrays.stream(sizes).anyMatch(size -> size > 8)
        || cover.cones().stream().anyMatch(cone -> order(cone, sizes) > FEW_STATES);
  }
}
