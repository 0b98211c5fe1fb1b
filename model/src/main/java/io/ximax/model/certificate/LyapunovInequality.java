package io.ximax.model.certificate;

import io.ximax.graph.BlockLayout;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.certificate.RobustCertificate.Scaled;
import io.ximax.model.certificate.exact.BlockMatrix;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.declared.Uncertainty;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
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
  private final Pencil pencil;
  private final boolean lifted;
  private final List<Channel> channels;
  private final List<Scaled> inputZ = new ArrayList<>();
  private final List<Scaled> outputZ = new ArrayList<>();
  private final BlockLayout rows;

  /** How many blocks M has without the channels. */
  private final int ownBlocks;

  private final BlockMatrix e;
  private final BlockMatrix a;
  private final BlockMatrix w;
  private final Supplier<BlockMatrix> g;

  private LyapunovInequality(
      Pencil pencil,
      List<List<Scaled>> corners,
      int[] moves,
      boolean dense,
      List<Channel> channels,
      List<Scaled> multipliers) {
    this.pencil = pencil;
    this.channels = channels;
    lifted = !dense && pencil.subject().isDiscrete();
    for (int k = 0; k < channels.size(); k++) {
      Channel own = channels.get(k);
      inputZ.addAll(Collections.nCopies(own.inputs() / own.order(), multipliers.get(k)));
      outputZ.addAll(Collections.nCopies(own.c().height() / own.order(), multipliers.get(k)));
    }
    List<Scaled> copy = lifted ? corners.get(0) : List.of();
    Stream<Scaled> all = Stream.of(corners.get(0), copy, outputZ, inputZ).flatMap(List::stream);
    int[] sizes = all.mapToInt(block -> block.matrix().length).toArray();
    rows = dense ? Pencil.layout(pencil.states().length) : Pencil.layout(sizes);
    ownBlocks = rows.graph().size() - outputZ.size() - inputZ.size();
    e = pencil.e(rows);
    a = pencil.a(rows);
    w = diagonal(corners, moves, 0);
    BlockMatrix minusRt = pencil.right(e, a).transposed().times(-1);
    g = new Once<>(() -> (lifted ? w.moved(0, ownBlocks / 2) : w.times(minusRt)).stored());
  }

  /** M as one dense block, which is not lifted. Takes one W, or one for each end, of any signs. */
  static BlockMatrix dense(Pencil pencil, List<List<Scaled>> w) {
    int[] moves = new int[w.size() - 1];
    return new LyapunovInequality(pencil, w, moves, true, List.of(), List.of()).matrix().stored();
  }

  /**
   * For all states, in the blocks of W, with a multiplier for each channel.
   *
   * @param w its diagonal blocks at each corner. Bit k of a corner's number is the value of the
   *     k-th of the variables that it moves with, in each of which it is linear
   */
  static LyapunovInequality inBlocks(
      Pencil pencil, List<List<Scaled>> w, int[] moves, List<Channel> channels, List<Scaled> z) {
    return new LyapunovInequality(pencil, w, moves, false, channels, z);
  }

  /** M. */
  BlockMatrix matrix() {
    BlockMatrix m = he(lifted ? a : pencil.left(e, a));
    if (lifted) {
      BlockMatrix ce = e.times(pencil.level());
      m = m.plus(ce.times(w.times(ce.transposed()).stored()));
      m = m.plus(w.moved(ownBlocks / 2, ownBlocks / 2));
    }
    return channels.isEmpty() ? m : withChannels(m);
  }

  /** β is rate · ξ and not its magnitude, since the sign of a border does not matter. */
  private BlockMatrix withChannels(BlockMatrix m) {
    int kept = ownBlocks + outputZ.size();
    BlockMatrix.Builder inputs = new BlockMatrix.Builder(rows);
    BlockMatrix.Builder outputs = new BlockMatrix.Builder(rows);
    int column = rows.firstState(kept);
    int row = rows.firstState(ownBlocks);
    for (Channel channel : channels) {
      for (Uncertainty.Term term : channel.b()) {
        inputs.add(pencil.factor(term), term.matrix().entries(), 0, column);
      }
      Polynomial beta = pencil.coordinates().get(0).times(Polynomial.of(Dyadic.of(channel.rate())));
      outputs.add(beta, channel.c().entries(), row, 0);
      column += channel.inputs();
      row += channel.c().height();
    }
    BlockMatrix b = inputs.build();
    return m.plus(-1, b.times(diagonal(inputZ, kept)).times(b.transposed()))
        .plus(he(outputs.build()))
        .plus(diagonal(outputZ, ownBlocks))
        .leading(kept);
  }

  /** M less the sum of some slacks. */
  BlockMatrix less(List<RobustCertificate.Slack> slacks) {
    BlockMatrix m = matrix();
    for (RobustCertificate.Slack slack : slacks) {
      m = m.plus(-1, placed(slack).leading(ownBlocks + outputZ.size()));
    }
    return m;
  }

  /** A slack, plus what some terms that the pencil leaves out of A would add to M. */
  BlockMatrix slackWith(RobustCertificate.Slack slack, List<Uncertainty.Term> terms) {
    BlockMatrix m = placed(slack);
    for (Uncertainty.Term term : terms) {
      // The factor comes last, so that one product of matrices serves all its monomials.
      var bare = new Uncertainty.Term(0, Monomial.ONE, term.matrix());
      m = m.plus(he(pencil.sum(rows, List.of(bare))).times(pencil.factor(term)));
    }
    return m.leading(ownBlocks);
  }

  /** Whether M is too much to form, as far as its factors tell. */
  boolean isTooLarge() {
    return (lifted ? e : a.plus(e)).productWork(e) > Limits.FACTOR_WORK
        || a.numbersWith(w, e) > Limits.BERNSTEIN_NUMBERS;
  }

  /** He(X G). */
  private BlockMatrix he(BlockMatrix x) {
    return x.times(g.get()).plusTransposed();
  }

  private BlockMatrix placed(RobustCertificate.Slack slack) {
    return diagonal(List.of(new Scaled(slack.matrix(), 0)), 0);
  }

  private BlockMatrix diagonal(List<Scaled> blocks, int firstBlock) {
    return diagonal(List.of(blocks), new int[0], firstBlock);
  }

  /** Matrices along the diagonal from a block on, interpolated between those of some corners. */
  private BlockMatrix diagonal(List<List<Scaled>> corners, int[] moves, int firstBlock) {
    BlockMatrix.Builder sum = new BlockMatrix.Builder(rows);
    for (int corner = 0; corner < corners.size(); corner++) {
      Polynomial share = Polynomial.ONE;
      for (int k = 0; k < moves.length; k++) {
        share = share.times(Polynomial.between(moves[k], 1 - (corner >> k & 1), corner >> k & 1));
      }
      int first = rows.firstState(firstBlock);
      for (Scaled block : corners.get(corner)) {
        for (int i = 0; i < block.matrix().length; i++) {
          for (int j = 0; j < block.matrix().length; j++) {
            Dyadic value = Dyadic.of(block.matrix()[i][j]).shifted(block.exponent());
            sum.add(share, first + i, first + j, value);
          }
        }
        first += block.matrix().length;
      }
    }
    return sum.build();
  }
}
