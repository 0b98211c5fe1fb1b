package io.ximax.model.structure;

import io.ximax.model.InputException;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.KnownDigits;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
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
 * @param rates Λ in A V = E V Λ for those vectors V, if the weights change with E, as they do with
 *     an uncertain mass. Null if they stay
 * @param eigenvalues to the digits that they are known to
 */
public record NeutralModes(
    int[] removed,
    DMatrixRMaj vectors,
    DMatrixRMaj weights,
    double[] units,
    boolean conserved,
    @Nullable DMatrixRMaj rates,
    List<Complex_F64> eigenvalues) {
  /** How many times nearer to rest than the next mode they must be. */
  private static final double GAP = 100;

  /** In balanced units: a change that moves the subspace by less leaves it alone. */
  private static final double INVARIANT = 1e-4;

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
   * @param cones which must leave them at rest too
   * @param rank each state's place in the user's own order, which breaks ties
   * @throws InputException if there are not so many such modes, or they move with the gains
   */
  public static NeutralModes find(
      int count,
      Snapshot nominal,
      Supplier<Stream<Snapshot>> others,
      List<Uncertainty.Cone> cones,
      TimeBase time,
      int[] rank) {
    DMatrixRMaj whole = stateMatrix(nominal);
    List<Complex_F64> modes = nearestFirst(whole, time);
    double next = time.distanceFromRest(modes.get(count));
    if (!isApart(modes, count, time)) {
      throw new InputException(
          "neutral: %s needs so many modes to be %s times nearer to %s than the next, but the nearest eigenvalues are %s"
              .formatted(
                  count,
                  Numbers.format(GAP),
                  time.rest(),
                  listed(KnownDigits.of(whole, modes.subList(0, count + 1)))));
    }
    ModalBasis.Wanted wanted = new ModalBasis.Wanted(count, time, next, rank);
    List<Complex_F64> known = KnownDigits.of(whole, modes.subList(0, count));
    if (!NeutralGrowth.isExplained(
        whole, modes.subList(0, count), known, time, next, wanted::subspace)) {
      throw new InputException(
          "neutral: the modes at %s are unstable by more than errors in the data would explain"
              .formatted(listed(known)));
    }
    List<NeutralModes> sides = new ArrayList<>();
    boolean disturbed = false;
    for (boolean conserved : new boolean[] {false, true}) {
      Optional<NeutralModes> side = onOneSide(nominal, conserved, wanted, known);
      Optional<NeutralModes> atRest =
          side.filter(found -> cones.stream().allMatch(found::areLeftAloneBy));
      disturbed |= side.isPresent() && atRest.isEmpty();
      atRest.ifPresent(sides::add);
      Optional<NeutralModes> fixed =
          firstThatStays(sides.stream().map(NeutralModes::withFixedWeights), nominal, others);
      if (fixed.isPresent()) {
        return fixed.get();
      }
    }
    String why =
        disturbed
            ? "the cones do not leave them at rest. Either no C may read them, as a difference of"
                + " two angles does not read their common one, or no B may add to their conserved"
                + " sums"
            : sides.isEmpty()
                ? "the system is too ill-conditioned"
                : "the gains, the parameters or the coupling change both their right and their left"
                    + " eigenvectors";
    return firstThatStays(sides.stream(), nominal, others)
        .orElseThrow(() -> new InputException("the neutral modes cannot be set aside: " + why));
  }

  /** Whether C V is 0, or for conserved sums each term of BᵀV. */
  public boolean areLeftAloneBy(Uncertainty.Cone cone) {
    return (conserved
            ? cone.b().stream().map(term -> term.matrix().transposed())
            : Stream.of(cone.c()))
        .flatMap(
            matrix ->
                matrix.entries().stream()
                    .collect(Collectors.groupingBy(Triplets.Entry::row))
                    .values()
                    .stream())
        .allMatch(
            row ->
                IntStream.range(0, vectors.numCols)
                    .allMatch(
                        k ->
                            Math.abs(
                                    row.stream()
                                        .mapToDouble(e -> e.value() * vectors.get(e.column(), k))
                                        .sum())
                                <= INVARIANT
                                    * ModalBasis.size(vectors, k, units)
                                    * row.stream()
                                        .mapToDouble(e -> Math.abs(e.value()) * units[e.column()])
                                        .sum()));
  }

  private static Optional<NeutralModes> firstThatStays(
      Stream<NeutralModes> candidates, Snapshot nominal, Supplier<Stream<Snapshot>> others) {
    return candidates
        .filter(found -> others.get().allMatch(other -> found.stay(nominal, other)))
        .findFirst();
  }

  /** By their right or by their left eigenvectors, unless those cannot be found. */
  private static Optional<NeutralModes> onOneSide(
      Snapshot nominal,
      boolean conserved,
      ModalBasis.Wanted wanted,
      List<Complex_F64> eigenvalues) {
    Snapshot own = conserved ? nominal.transposed() : nominal;
    return ModalBasis.of(
            stateMatrix(own), wanted, basis -> conserved ? Matrices.times(own.e(), basis) : basis)
        .map(
            basis -> {
              DMatrixRMaj weights =
                  ModalBasis.normalized(
                      Matrices.times(own.e(), basis.vectors()), basis.references(), null);
              if (weights == null) {
                throw new InputException(
                    "the neutral modes cannot be set aside: E has no pivot at their reference"
                        + " states");
              }
              return new NeutralModes(
                  basis.references(),
                  basis.vectors(),
                  weights,
                  basis.units(),
                  conserved,
                  basis.rates(),
                  eigenvalues);
            });
  }

  private NeutralModes withFixedWeights() {
    return new NeutralModes(removed, vectors, weights, units, conserved, null, eigenvalues);
  }

  /** Whether a change of the system leaves them as they are. */
  public boolean stay(Snapshot before, Snapshot after) {
    Snapshot from = conserved ? before.transposed() : before;
    Snapshot to = conserved ? after.transposed() : after;
    DMatrixRMaj ofA = Matrices.plus(to.a(), -1, from.a());
    DMatrixRMaj ofE = Matrices.plus(to.e(), -1, from.e());
    DMatrixRMaj movedByA = Matrices.times(ofA, vectors);
    DMatrixRMaj movedByE = Matrices.times(ofE, vectors);
    return rates == null
        ? isNegligible(movedByA, ofA, from.a()) && isNegligible(movedByE, ofE, from.e())
        : isNegligible(Matrices.plus(movedByA, -1, Matrices.times(movedByE, rates)), ofA, from.a());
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
    DMatrixRMaj p = Matrices.quotient(system.e(), system.a());
    if (p == null) {
      throw new InputException(
          "the neutral modes cannot be set aside: E is singular at the nominal coupling");
    }
    return p;
  }

  /** Takes what a change of a matrix does to the vectors. */
  private boolean isNegligible(DMatrixRMaj moved, DMatrixRMaj change, DMatrixRMaj before) {
    DMatrixRMaj reach =
        Matrices.times(
            Matrices.plus(Matrices.abs(change), ModalBasis.NOISE / INVARIANT, Matrices.abs(before)),
            new DMatrixRMaj(units));
    for (int k = 0; k < vectors.numCols; k++) {
      double size = ModalBasis.size(vectors, k, units);
      for (int i = 0; i < moved.numRows; i++) {
        if (!(Math.abs(moved.get(i, k)) <= INVARIANT * size * reach.get(i))) {
          return false;
        }
      }
    }
    return true;
  }
}
