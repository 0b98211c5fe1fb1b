package io.ximax.model.structure;

import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Modes that are meant to stay at rest, such as a common angle, and the constant matrices L and R
 * that take them out of a system as L E R and L A R. The remaining states keep their meaning.
 *
 * @param removed the reference states, one for each mode
 * @param vectors a basis of the modes' subspace, with a column for each that is 1 at its reference
 * @param weights likewise: what of each reference's row, or of its column, the others lose
 * @param units the balanced ones, in which the vectors were found
 * @param conserved whether the vectors are left ones, so that the weights act on the columns
 */
public record NeutralModes(
    int[] removed,
    DMatrixRMaj vectors,
    DMatrixRMaj weights,
    double[] units,
    boolean conserved,
    List<Complex_F64> eigenvalues) {
  /** How many times nearer to rest than the next mode they must be. */
  private static final double GAP = 100;

  /** Entries this near the largest count as equal, so that noise does not choose the reference. */
  private static final double TIE = 1e-3;

  /** In balanced units: a change that moves the subspace by less leaves it alone. */
  private static final double INVARIANT = 1e-4;

  /** In balanced units: an entry this small is rounding, and would only add links. */
  private static final double NOISE = 1e-12;

  /** The shift of the inverse iteration, as a share of the distance to the next mode. */
  private static final double SHIFT = 0.0031;

  private static final int ITERATIONS = 12;

  /** Modes may grow by what an error of this share in each entry explains, as four digits leave. */
  private static final double DATA_ERROR = 1e-3;

  /**
   * Or if they are within this share of the next mode, as where a linearization left noise for a 0.
   */
  private static final double NEGLIGIBLE_GROWTH = 1e-3;

  /** E and A at one ξ and one set of gains. */
  public record Snapshot(DMatrixRMaj e, DMatrixRMaj a) {
    Snapshot transposed() {
      return new Snapshot(Matrices.transpose(e), Matrices.transpose(a));
    }
  }

  /**
   * Finds the modes of the nominal system.
   *
   * @param others the system at other gains and couplings, where the same modes must be at rest
   * @param rank each state's place in the user's own order, which breaks ties
   * @throws InputException if there are not so many such modes, or they move with the gains
   */
  public static NeutralModes find(
      int count, Snapshot nominal, List<Snapshot> others, TimeBase time, int[] rank) {
    DMatrixRMaj whole = stateMatrix(nominal);
    List<Complex_F64> modes = nearestFirst(whole, time);
    double next = time.distanceFromRest(modes.get(count));
    if (!isApart(modes, count, time)) {
      throw new InputException(
          "neutral: %s needs so many modes to be %s times nearer to %s than the next, but the nearest eigenvalues are %s"
              .formatted(
                  count, Numbers.format(GAP), time.rest(), listed(modes.subList(0, count + 1))));
    }
    double shift = time.rest() + SHIFT * next;
    refuseGrowth(whole, modes.subList(0, count), time, shift, next);
    for (boolean conserved : new boolean[] {false, true}) {
      Snapshot own = conserved ? nominal.transposed() : nominal;
      DMatrixRMaj p = conserved ? stateMatrix(own) : whole;
      double[] units = Balancing.scales(p);
      DMatrixRMaj basis = subspace(Balancing.similar(p, units), count, shift);
      CommonOps_DDRM.multRows(units, basis);
      DMatrixRMaj image = Matrices.times(own.e(), basis);
      int[] removed = references(conserved ? image : basis, rank);
      DMatrixRMaj vectors = normalized(basis, removed, units);
      NeutralModes found =
          new NeutralModes(
              removed,
              vectors,
              normalized(Matrices.times(own.e(), vectors), removed, null),
              units,
              conserved,
              modes.subList(0, count));
      if (others.stream().allMatch(other -> found.stay(nominal, other))) {
        return found;
      }
    }
    throw new InputException(
        "the neutral modes cannot be set aside: the gains, the parameters or the coupling change"
            + " what A or E does to both their right and their left eigenvectors. If only E does,"
            + " divide it into A, and declare the reciprocal of an uncertain denominator as the"
            + " uncertain parameter");
  }

  /** Whether a change of the system leaves them as they are. */
  public boolean stay(Snapshot before, Snapshot after) {
    Snapshot from = conserved ? before.transposed() : before;
    Snapshot to = conserved ? after.transposed() : after;
    return leavesAlone(from.a(), to.a(), vectors, units)
        && leavesAlone(from.e(), to.e(), vectors, units);
  }

  /**
   * A mode that is slow beside the others may still be plainly unstable, and must not be hidden.
   */
  private static void refuseGrowth(
      DMatrixRMaj p, List<Complex_F64> modes, TimeBase time, double shift, double next) {
    double growth =
        modes.stream().mapToDouble(mode -> time.extent(mode) - time.rest()).max().orElseThrow();
    if (time.distanceFromRest(modes.get(modes.size() - 1)) <= NEGLIGIBLE_GROWTH * next
        || growth <= 0) {
      return;
    }
    DMatrixRMaj balanced = Balancing.similar(p, Balancing.scales(p));
    DMatrixRMaj right = subspace(balanced, modes.size(), shift);
    DMatrixRMaj left = subspace(Matrices.transpose(balanced), modes.size(), shift);
    DMatrixRMaj projector =
        Matrices.times(
            left,
            inverse(
                Matrices.times(Matrices.transpose(right), left),
                "the system is too ill-conditioned"),
            Matrices.transpose(right));
    double sensitivity =
        CommonOps_DDRM.elementSumAbs(CommonOps_DDRM.elementMult(projector, balanced, null));
    // An error splits a mode of multiplicity k by its k-th root.
    if (!(growth <= Math.pow(DATA_ERROR, 1.0 / modes.size()) * sensitivity)) {
      throw new InputException(
          "neutral: the modes at %s are unstable by more than errors in the data would explain"
              .formatted(listed(modes)));
    }
  }

  public static List<Complex_F64> nearestFirst(DMatrixRMaj p, TimeBase time) {
    return IrreducibleBlocks.eigenvalues(p).stream()
        .sorted(Comparator.comparingDouble(time::distanceFromRest))
        .toList();
  }

  /** Whether the first few of such a list are nearer to rest than the next by {@link #GAP}. */
  public static boolean isApart(List<Complex_F64> modes, int count, TimeBase time) {
    double next = time.distanceFromRest(modes.get(count));
    return next > 0 && GAP * time.distanceFromRest(modes.get(count - 1)) <= next;
  }

  public static String listed(List<Complex_F64> modes) {
    return Numbers.pairs(parts(modes));
  }

  /** The real and the imaginary part of each. */
  public static double[][] parts(List<Complex_F64> modes) {
    return modes.stream()
        .map(mode -> new double[] {mode.real, mode.imaginary})
        .toArray(double[][]::new);
  }

  private static DMatrixRMaj stateMatrix(Snapshot system) {
    return Matrices.times(inverse(system.e(), "E is singular at the nominal coupling"), system.a());
  }

  private static DMatrixRMaj inverse(DMatrixRMaj matrix, String problem) {
    DMatrixRMaj inverse = Matrices.inverse(matrix);
    if (inverse == null) {
      throw new InputException("the neutral modes cannot be set aside: " + problem);
    }
    return inverse;
  }

  /** Inverse iteration, which the gap makes gain two digits a step. */
  private static DMatrixRMaj subspace(DMatrixRMaj p, int count, double shift) {
    DMatrixRMaj inverse =
        inverse(
            Matrices.plus(p, -shift, Matrices.identity(p.numRows)),
            "the system is too ill-conditioned");
    DMatrixRMaj basis = RandomMatrices_DDRM.rectangle(p.numRows, count, -1, 1, new Random(0));
    var qr = DecompositionFactory_DDRM.qr(p.numRows, count);
    for (int step = 0; step < ITERATIONS && qr.decompose(Matrices.times(inverse, basis)); step++) {
      basis = qr.getQ(null, true);
    }
    return basis;
  }

  /** The longest row of an orthonormal basis, then the longest in what is left, and so on. */
  private static int[] references(DMatrixRMaj basis, int[] rank) {
    var qr = DecompositionFactory_DDRM.qr(basis.numRows, basis.numCols);
    DMatrixRMaj rest = qr.decompose(basis.copy()) ? qr.getQ(null, true) : basis;
    int[] references = new int[basis.numCols];
    for (int k = 0; k < references.length; k++) {
      double[] squares =
          CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(rest, rest, null), null).data;
      double least = Math.pow(1 - TIE, 2) * Arrays.stream(squares).max().orElseThrow();
      references[k] =
          IntStream.range(0, squares.length)
              .filter(i -> squares[i] >= least)
              .boxed()
              .min(Comparator.comparingInt(i -> rank[i]))
              .orElseThrow();
      DMatrixRMaj row = Matrices.block(rest, references[k], 1, 0, rest.numCols);
      rest =
          Matrices.plus(
              rest, -1 / squares[references[k]], Matrices.times(rest, Matrices.gram(row)));
    }
    return references;
  }

  /** The basis whose reference rows are the identity. Where units are given, noise is cleared. */
  private static DMatrixRMaj normalized(
      DMatrixRMaj basis, int[] references, double @Nullable [] units) {
    int[] all = IntStream.range(0, references.length).toArray();
    DMatrixRMaj pivots =
        CommonOps_DDRM.extract(basis, references, all.length, all, all.length, null);
    DMatrixRMaj result =
        Matrices.times(basis, inverse(pivots, "E has no pivot at their reference states"));
    for (int k = 0; k < references.length; k++) {
      double size = units == null ? 0 : size(result, k, units);
      for (int i = 0; i < result.numRows; i++) {
        double entry = result.get(i, k);
        boolean whole =
            Math.abs(entry - Math.rint(entry))
                <= NOISE * (units == null ? Math.abs(entry) : size * units[i]);
        result.set(i, k, whole ? Math.rint(entry) + 0.0 : entry);
      }
    }
    return result;
  }

  private static double size(DMatrixRMaj vectors, int column, double[] units) {
    return IntStream.range(0, units.length)
        .mapToDouble(i -> Math.abs(vectors.get(i, column)) / units[i])
        .max()
        .orElseThrow();
  }

  private static boolean leavesAlone(
      DMatrixRMaj before, DMatrixRMaj after, DMatrixRMaj vectors, double[] units) {
    DMatrixRMaj change = Matrices.plus(after, -1, before);
    DMatrixRMaj moved = Matrices.times(change, vectors);
    DMatrixRMaj reach =
        Matrices.times(
            Matrices.plus(Matrices.abs(change), NOISE / INVARIANT, Matrices.abs(before)),
            new DMatrixRMaj(units));
    for (int k = 0; k < vectors.numCols; k++) {
      double size = size(vectors, k, units);
      for (int i = 0; i < moved.numRows; i++) {
        if (!(Math.abs(moved.get(i, k)) <= INVARIANT * size * reach.get(i))) {
          return false;
        }
      }
    }
    return true;
  }
}
