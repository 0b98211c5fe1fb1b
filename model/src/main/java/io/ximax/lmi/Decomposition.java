package io.ximax.lmi;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.sparse.SparseRows;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * How a sparse {@link AffineMatrix} ⪰ 0 is split into small constraints, and what that costs. A
 * semidefinite matrix with a chordal pattern is a sum of semidefinite matrices on its cliques
 * (Agler, Helton, McCullough and Rodman 1988), which is the conversion of Fukuda, Kojima, Murota
 * and Nakata (2001). It serves every matrix that was written by the same formula. Immutable.
 */
public final class Decomposition {
  /** What the constraints are about. */
  public enum Kind {
    /** The whole matrix, or the parts into which it falls by itself. */
    WHOLE,
    /** The cliques of a chordal graph that holds its blocks, which loses nothing. */
    CLIQUES,
    /** Its linked pairs of nodes, which is sufficient, but not necessary. */
    PAIRS;

    /** The name as files spell it. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Up to this order, no split is worth looking for. */
  public static final int SMALL_ORDER = 24;

  /** A matrix whose terms have more blocks than this is taken as a dense one. */
  private static final double MOST_BLOCKS = 1e7;

  /** A split that loses nothing is taken up to this work, or this many times that of the pairs. */
  private static final double EXACT_WORK = 5e8;

  private static final double EXACT_PREMIUM = 4;

  /** A term of one constraint, each factor with a row for every one of that. */
  record Piece(DMatrixRMaj left, int unknown, DMatrixRMaj right) {}

  private interface Shares {
    void add(int part, SparseRows left, int unknown, SparseRows right);
  }

  private final Cover cover;
  private final BlockLayout nodes;

  /** For each part, where each of its nodes begins in it, and then its order. */
  private final int[][] offsets;

  /** The part that has each node's diagonal block. */
  private final int[] homes;

  /**
   * The blocks within the parts, and the part that has each. There are none unless parts overlap.
   */
  private final Graph blocks;

  private final int[] owners;
  private final LmiCost constraints;
  private final LmiCost factorization;

  private Decomposition(Cover cover, AffineMatrix matrix, int[] orders, double mostWork) {
    this.cover = cover;
    nodes = matrix.nodes();
    offsets = new int[cover.parts().size()][];
    homes = new int[nodes.graph().size()];
    blocks = Graph.ofCliques(homes.length, cover.overlaps().isEmpty() ? List.of() : cover.parts());
    owners = new int[blocks.edgeCount()];
    for (int part = 0; part < offsets.length; part++) {
      int[] members = cover.parts().get(part);
      offsets[part] = new int[members.length + 1];
      for (int k = 0; k < members.length; k++) {
        offsets[part][k + 1] = offsets[part][k] + nodes.size(members[k]);
        homes[members[k]] = part;
        for (int j = 0; owners.length > 0 && j < members.length; j++) {
          owners[blocks.find(members[k], members[j])] = part;
        }
      }
    }
    int[] weights = weights(orders);
    List<int[]> cliques = unknownsOfParts(matrix, orders.length);
    constraints =
        IntStream.range(0, offsets.length)
            .mapToObj(
                part ->
                    LmiCost.ofConstraint(
                        orderOf(part),
                        Arrays.stream(cliques.get(part)).mapToDouble(k -> weights[k]).sum()))
            .reduce(LmiCost.NONE, LmiCost::plus);
    Elimination order =
        constraints.work() > mostWork
            ? null
            : Elimination.of(Graph.ofCliques(weights.length, cliques), weights, mostWork);
    factorization = order == null ? new LmiCost(Double.POSITIVE_INFINITY, 0) : LmiCost.of(order);
  }

  /** One of a kind, whatever that costs. Takes the order of each unknown. */
  public static Decomposition of(Kind kind, AffineMatrix matrix, int[] orders) {
    Graph pattern = Objects.requireNonNull(matrix.pattern(Double.POSITIVE_INFINITY));
    Cover cover =
        switch (kind) {
          case WHOLE -> Cover.byComponents(pattern);
          case CLIQUES -> Cover.byCliques(Elimination.of(pattern, matrix.nodes().sizes()));
          case PAIRS -> Cover.byPairs(pattern);
        };
    return new Decomposition(cover, matrix, orders, Double.POSITIVE_INFINITY);
  }

  private static Cover components(AffineMatrix matrix, @Nullable Graph pattern) {
    return pattern == null
        ? new Cover(
            Kind.WHOLE,
            List.of(IntStream.range(0, matrix.nodes().graph().size()).toArray()),
            List.of())
        : Cover.byComponents(pattern);
  }

  /**
   * The cheapest that loses nothing, or else that by pairs. Null if none is within some work of an
   * iteration.
   */
  public static @Nullable Decomposition best(AffineMatrix matrix, int[] orders, double mostWork) {
    Graph pattern = matrix.pattern(MOST_BLOCKS);
    Decomposition exact = exact(matrix, pattern, orders, Math.min(mostWork, EXACT_WORK));
    if (exact != null) {
      return exact;
    }
    Decomposition pairs =
        pattern == null ? null : within(Cover.byPairs(pattern), matrix, orders, mostWork);
    double most =
        pairs == null ? mostWork : Math.min(mostWork, EXACT_PREMIUM * pairs.cost(1).work());
    exact = most <= EXACT_WORK ? null : exact(matrix, pattern, orders, most);
    return exact == null ? pairs : exact;
  }

  /** The cheapest that loses nothing, if it is within some work. */
  public static @Nullable Decomposition exact(AffineMatrix matrix, int[] orders, double mostWork) {
    return exact(matrix, matrix.pattern(MOST_BLOCKS), orders, mostWork);
  }

  private static @Nullable Decomposition exact(
      AffineMatrix matrix, @Nullable Graph pattern, int[] orders, double mostWork) {
    Decomposition whole = within(components(matrix, pattern), matrix, orders, mostWork);
    if (pattern == null || pattern.isDiagonal() || matrix.nodes().order() <= SMALL_ORDER) {
      return whole;
    }
    double most = whole == null ? mostWork : whole.cost(1).work();
    Elimination order = Elimination.of(pattern, matrix.nodes().sizes(), most);
    Decomposition cliques =
        order == null || order.fronts().size() == 1
            ? null
            : within(Cover.byCliques(order), matrix, orders, most);
    return cliques == null ? whole : cliques;
  }

  private static @Nullable Decomposition within(
      Cover cover, AffineMatrix matrix, int[] orders, double mostWork) {
    double least =
        cover.parts().stream()
            .mapToDouble(part -> Sdp.work(Arrays.stream(part).map(matrix.nodes()::size).sum(), 0))
            .sum();
    Decomposition split =
        least > mostWork ? null : new Decomposition(cover, matrix, orders, mostWork);
    return split == null || split.cost(1).work() > mostWork ? null : split;
  }

  /** Each unknown is a node of the Schur complement's graph, and after them each overlap. */
  private int[] weights(int[] orders) {
    return IntStream.concat(
            Arrays.stream(orders),
            cover.overlaps().stream()
                .mapToInt(overlap -> Arrays.stream(overlap.shared()).map(nodes::size).sum()))
        .map(LmiCost::entries)
        .toArray();
  }

  private List<int[]> unknownsOfParts(AffineMatrix matrix, int count) {
    List<Set<Integer>> unknowns =
        Stream.<Set<Integer>>generate(TreeSet::new).limit(offsets.length).toList();
    share(matrix, (part, left, unknown, right) -> unknowns.get(part).add(unknown));
    for (int k = 0; k < cover.overlaps().size(); k++) {
      unknowns.get(cover.overlaps().get(k).first()).add(count + k);
      unknowns.get(cover.overlaps().get(k).second()).add(count + k);
    }
    return unknowns.stream().map(own -> own.stream().mapToInt(k -> k).toArray()).toList();
  }

  public Kind kind() {
    return cover.kind();
  }

  /** That of its constraints alone, beside others that have all its unknowns. */
  public LmiCost addedCost() {
    return constraints;
  }

  /**
   * That of so many matrices in the same unknowns. Only what they pass over overlaps is their own.
   */
  public LmiCost cost(int copies) {
    return constraints
        .times(copies)
        .plus(factorization.times(cover.overlaps().isEmpty() ? 1 : copies));
  }

  /** The order of its largest constraint. */
  public int largestOrder() {
    return IntStream.range(0, offsets.length).map(this::orderOf).max().orElseThrow();
  }

  Cover cover() {
    return cover;
  }

  int orderOf(int part) {
    return offsets[part][offsets[part].length - 1];
  }

  int homeOf(int node) {
    return homes[node];
  }

  /** Where a node begins in a part. */
  int offsetIn(int part, int node) {
    return offsets[part][Arrays.binarySearch(cover.parts().get(part), node)];
  }

  /** The columns of a part's identity that belong to some of its nodes. */
  DMatrixRMaj selection(int part, int... members) {
    int[] rows =
        Arrays.stream(members)
            .flatMap(
                node ->
                    IntStream.range(offsetIn(part, node), offsetIn(part, node) + nodes.size(node)))
            .toArray();
    DMatrixRMaj selection = new DMatrixRMaj(orderOf(part), rows.length);
    IntStream.range(0, rows.length).forEach(k -> selection.set(rows[k], k, 1));
    return selection;
  }

  /** The terms of each part. */
  List<List<Piece>> pieces(AffineMatrix matrix) {
    List<List<Piece>> pieces =
        Stream.<List<Piece>>generate(ArrayList::new).limit(offsets.length).toList();
    share(
        matrix,
        (part, left, unknown, right) -> {
          IntUnaryOperator place =
              row ->
                  offsetIn(part, matrix.nodeOf(row)) + row - nodes.firstState(matrix.nodeOf(row));
          pieces
              .get(part)
              .add(
                  new Piece(
                      left.toDense(orderOf(part), place),
                      unknown,
                      right.toDense(orderOf(part), place)));
        });
    return pieces;
  }

  /** Hands each block of each term to the part that has it. */
  private void share(AffineMatrix matrix, Shares shares) {
    for (AffineMatrix.Product product : matrix.products()) {
      Work.check();
      SparseRows left = product.left();
      if (owners.length == 0) {
        shares.add(homes[matrix.nodeOf(left.rows()[0])], left, product.unknown(), product.right());
        continue;
      }
      product
          .right()
          .split(matrix::nodeOf)
          .forEach(
              (j, right) ->
                  left.split(row -> owners[blocks.find(matrix.nodeOf(row), j)])
                      .forEach((part, own) -> shares.add(part, own, product.unknown(), right)));
    }
  }
}
