package io.ximax.model.certificate;

import io.ximax.graph.BlockLayout;
import io.ximax.model.Dyadic;
import io.ximax.model.Limits;
import io.ximax.model.Once;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.RobustCertificate.Scaled;
import io.ximax.model.certificate.exact.BlockMatrix;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.subject.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * The matrix M that a proof needs to be positive definite, formed exactly as a polynomial on a box.
 * With He(X) = X + Xᵀ, and the L and R of a {@link Pencil}, it is Lyapunov's inequality in the form
 *
 * <pre>M = He(L G),   G = −W Rᵀ.</pre>
 *
 * <p>In discrete time that is 2 (c² E W Eᵀ − A W Aᵀ), which is neither linear in A nor as sparse.
 * Where that matters, M is lifted to the matrix that has half of it as its Schur complement:
 *
 * <pre>M = diag(c² E W Eᵀ, W) + He(A G),   G = [0 W].</pre>
 *
 * <p>Channels add rows for their outputs, and by the S-procedure (Boyd, El Ghaoui, Feron and
 * Balakrishnan 1994, chapter 5) M becomes
 *
 * <pre>[M − B Z Bᵀ, (βC G)ᵀ; βC G, Z].</pre>
 *
 * <p>All of these are held as square matrices over one layout of blocks: the states, their second
 * copy if M is lifted, the channels' outputs, and the channels' inputs.
 */
final class LyapunovInequality {
  /**
   * A W that is linear in each of some variables.
   *
   * @param corners its diagonal blocks at each corner. Bit k of a corner's number is the value of
   *     the k-th of those variables
   */
  record Multilinear(List<List<Scaled>> corners, int[] variables) {
    static Multilinear constant(List<Scaled> blocks) {
      return new Multilinear(List.of(blocks), new int[0]);
    }

    /** One matrix for a whole interval, or one for each end. */
    static Multilinear between(List<double[][]> ends) {
      return new Multilinear(
          ends.stream().map(end -> List.of(new Scaled(end, 0))).toList(), new int[ends.size() - 1]);
    }
  }

  private final Pencil pencil;
  private final boolean lifted;
  private final List<Channel> channels;
  private final List<Scaled> multipliers;
  private final BlockLayout rows;

  /** How many blocks the states have, and how many M has without and with the channels. */
  private final int stateBlocks;

  private final int ownBlocks;
  private final int allBlocks;

  private final BlockMatrix e;
  private final BlockMatrix a;
  private final BlockMatrix w;
  private final Supplier<BlockMatrix> g;

  private LyapunovInequality(
      Pencil pencil,
      Multilinear function,
      int[] sizes,
      boolean lifted,
      List<Channel> channels,
      List<Scaled> multipliers) {
    this.pencil = pencil;
    this.lifted = lifted;
    this.channels = channels;
    this.multipliers = multipliers;
    int[] outputs = sizes(scaling(channel -> channel.c().height()));
    rows =
        Pencil.layout(
            Stream.of(sizes, lifted ? sizes : new int[0], outputs, sizes(scaling(Channel::inputs)))
                .flatMapToInt(Arrays::stream)
                .toArray());
    stateBlocks = sizes.length;
    ownBlocks = (lifted ? 2 : 1) * stateBlocks;
    allBlocks = ownBlocks + outputs.length;
    e = pencil.e(rows);
    a = pencil.a(rows);
    w = interpolated(function);
    g =
        new Once<>(
            () ->
                lifted
                    ? w.moved(0, stateBlocks)
                    : w.times(pencil.right(e, a).transposed().times(-1)).stored());
  }

  /** M as one dense block, which is not lifted. W may then be indefinite. */
  static BlockMatrix dense(Pencil pencil, Multilinear w) {
    return new LyapunovInequality(
            pencil,
            w,
            new int[] {pencil.states().length},
            /* lifted= */ false,
            List.of(),
            List.of())
        .matrix();
  }

  /** For all states, in the blocks of W. Takes a multiplier for each channel. */
  static LyapunovInequality inBlocks(
      Pencil pencil, Multilinear w, List<Channel> channels, List<Scaled> multipliers) {
    return new LyapunovInequality(
        pencil, w, sizes(w.corners.get(0)), pencil.subject().isDiscrete(), channels, multipliers);
  }

  /** M. */
  BlockMatrix matrix() {
    BlockMatrix m =
        lifted
            ? e.times(w.times(e.transposed().times(pencil.level()).times(pencil.level())).stored())
                .plus(w.moved(stateBlocks, stateBlocks))
                .plus(timesG(a))
            : timesG(pencil.left(e, a));
    if (channels.isEmpty()) {
      return m;
    }
    BlockMatrix b = inputs();
    return m.plus(-1, b.times(diagonal(scaling(Channel::inputs), allBlocks)).times(b.transposed()))
        .plus(timesG(outputs()))
        .plus(diagonal(scaling(channel -> channel.c().height()), ownBlocks))
        .leading(allBlocks);
  }

  /** M less the sum of some slacks. */
  BlockMatrix less(List<double[][]> slacks) {
    BlockMatrix.Builder sum = new BlockMatrix.Builder(rows);
    slacks.forEach(slack -> add(sum, Polynomial.ONE, List.of(new Scaled(slack, 0)), 0));
    return matrix().plus(-1, sum.build().leading(allBlocks));
  }

  /** A slack, plus what some terms that the pencil leaves out of A would add to M. */
  BlockMatrix slackWith(double[][] slack, List<Uncertainty.Term> terms) {
    return diagonal(List.of(new Scaled(slack, 0)), 0)
        .plus(timesG(pencil.sum(rows, terms)))
        .leading(ownBlocks);
  }

  /** Whether even the pattern of M is too much work. */
  boolean hasTooManyBlocks() {
    return (lifted ? e : a.plus(e)).productWork(e) > Limits.FACTOR_WORK;
  }

  /** Whether its Bernstein coefficients would be too many, as far as its factors tell. */
  boolean hasTooManyCoefficients() {
    return a.coefficientsWith(w, e) * (a.entryCount() / 2) > Limits.BERNSTEIN_NUMBERS;
  }

  /** He(X G). */
  private BlockMatrix timesG(BlockMatrix x) {
    return x.times(g.get()).plusTransposed();
  }

  /** The B of all channels, side by side. */
  private BlockMatrix inputs() {
    BlockMatrix.Builder b = new BlockMatrix.Builder(rows);
    int first = rows.firstState(allBlocks);
    for (Channel channel : channels) {
      for (Uncertainty.Term term : channel.b()) {
        Polynomial factor = pencil.factor(term);
        for (Triplets.Entry entry : term.matrix().entries()) {
          b.add(factor, entry.row(), first + entry.column(), entry.exact());
        }
      }
      first += channel.inputs();
    }
    return b.build();
  }

  /** Their βC, one below the other. β is rate · ξ, since the sign of a border does not matter. */
  private BlockMatrix outputs() {
    BlockMatrix.Builder c = new BlockMatrix.Builder(rows);
    int first = rows.firstState(ownBlocks);
    for (Channel channel : channels) {
      Dyadic rate = Dyadic.of(channel.rate());
      for (Triplets.Entry entry : channel.c().entries()) {
        c.add(
            pencil.coordinates().get(0),
            first + entry.row(),
            entry.column(),
            rate.times(entry.exact()));
      }
      first += channel.c().height();
    }
    return c.build();
  }

  /**
   * The diagonal blocks of Z for the inputs or the outputs: each multiplier as often as fills them.
   */
  private List<Scaled> scaling(ToIntFunction<Channel> length) {
    List<Scaled> blocks = new ArrayList<>();
    for (int k = 0; k < channels.size(); k++) {
      Channel channel = channels.get(k);
      blocks.addAll(
          Collections.nCopies(length.applyAsInt(channel) / channel.order(), multipliers.get(k)));
    }
    return blocks;
  }

  private static int[] sizes(List<Scaled> blocks) {
    return blocks.stream().mapToInt(block -> block.matrix().length).toArray();
  }

  private BlockMatrix interpolated(Multilinear function) {
    BlockMatrix.Builder sum = new BlockMatrix.Builder(rows);
    for (int corner = 0; corner < function.corners.size(); corner++) {
      Polynomial share = Polynomial.ONE;
      for (int k = 0; k < function.variables.length; k++) {
        int end = corner >> k & 1;
        share = share.times(Polynomial.between(function.variables[k], 1 - end, end));
      }
      add(sum, share, function.corners.get(corner), 0);
    }
    return sum.build();
  }

  private BlockMatrix diagonal(List<Scaled> blocks, int firstBlock) {
    BlockMatrix.Builder sum = new BlockMatrix.Builder(rows);
    add(sum, Polynomial.ONE, blocks, rows.firstState(firstBlock));
    return sum.build();
  }

  /** Adds a multiple of some matrices along the diagonal, from a row on. */
  private static void add(
      BlockMatrix.Builder sum, Polynomial factor, List<Scaled> blocks, int firstRow) {
    int first = firstRow;
    for (Scaled block : blocks) {
      double[][] matrix = block.matrix();
      for (int i = 0; i < matrix.length; i++) {
        for (int j = 0; j < matrix.length; j++) {
          sum.add(factor, first + i, first + j, Dyadic.of(matrix[i][j]).shifted(block.exponent()));
        }
      }
      first += matrix.length;
    }
  }
}
