package io.ximax.model.stability;

import io.ximax.model.Heap;
import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.certificate.CellCertificate;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Witness;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A system taken as a whole, at its decay rate. Each result is worked out once. Safe to share. */
public final class WholeSystem {
  /** Of the heap, what the exact check of a dense matrix takes. */
  private static final double BYTES_AN_ENTRY = 1400;

  private final Subject subject;

  private final double nominal;
  private final List<Loop> loops;
  private final Supplier<Stretch> fromZero;
  private final Supplier<Stretch> above;
  private final Supplier<Stretch> below;
  private final Supplier<Optional<Evidence>> atNominal = new Once<>(this::decideNominal);

  /** Takes the system, and its description for the evidence. */
  public WholeSystem(CoupledSystem system, Subject subject) {
    this(system, subject, Math.abs(system.coupling().nominal()));
  }

  /** The same, with another magnitude of ξ taken for the nominal one. */
  public WholeSystem(CoupledSystem system, Subject subject, double nominal) {
    if (system.uncertainty().isDelayed()) {
      throw new InputException(
          "a system with a delay has no exact margin; the full criterion gives its margin");
    }
    this.subject = subject;
    double side = system.coupling().side();
    this.nominal = nominal;
    double limit = system.coupling().limit();
    List<int[]> groups = subject.pattern().loops();
    long largest = groups.stream().mapToInt(group -> group.length).max().orElseThrow();
    if (largest > Limits.FORCED_STATES) {
      throw new InputException(
          "the exact margin is limited to %s states that all act on each other"
              .formatted(Limits.FORCED_STATES));
    }
    Heap.require("dense work on %s states".formatted(largest), BYTES_AN_ENTRY * largest * largest);
    loops =
        IntStream.range(0, groups.size())
            .mapToObj(k -> new Loop(subject, system.time(), side, groups, k))
            .toList();
    fromZero = new Once<>(() -> new Stretch(loops, 0, limit, nominal));
    above = new Once<>(() -> new Stretch(loops, nominal, Math.max(nominal, limit), nominal));
    below = new Once<>(() -> new Stretch(loops, nominal, 0, nominal));
  }

  /**
   * Takes a system that needs no labels.
   *
   * @throws InputException if it is too large for dense work
   */
  public static WholeSystem of(CoupledSystem system) {
    return new WholeSystem(system, Subjects.of(system));
  }

  /**
   * A verified witness against a system at a signed ξ, given some groups in which it is block
   * triangular.
   */
  public static Optional<Witness> witness(
      Subject subject, TimeBase time, List<int[]> groups, double xi) {
    List<Loop> loops =
        IntStream.range(0, groups.size())
            .mapToObj(k -> new Loop(subject, time, xi < 0 ? -1 : 1, groups, k))
            .toList();
    return loops.stream()
        .flatMap(loop -> loop.witness(Math.abs(xi)).stream())
        .findFirst()
        .or(() -> witnessWithoutMatrix(loops, Math.abs(xi)));
  }

  /**
   * A verified proof for one group at a signed ξ: its W, or none where Routh's test takes its
   * place.
   */
  public static Optional<List<double[][]>> proof(
      Subject subject, TimeBase time, int[] states, double xi) {
    Loop loop = new Loop(subject, time, xi < 0 ? -1 : 1, List.of(states), 0);
    return loop.proof(Math.abs(xi))
        .or(() -> loop.proofWithoutMatrix(Math.abs(xi)))
        .map(CellCertificate.Cell::w);
  }

  /** It comes last, since only format 3 can express it. */
  private static Optional<Witness> witnessWithoutMatrix(List<Loop> loops, double xi) {
    return loops.stream().flatMap(loop -> loop.witnessWithoutMatrix(xi).stream()).findFirst();
  }

  /** The most states that all act on each other. */
  public int largestLoop() {
    return loops.stream().mapToInt(loop -> loop.states().length).max().orElseThrow();
  }

  /** From ξ = 0 up to the coupling's limit. */
  public Stretch fromZero() {
    return fromZero.get();
  }

  /** From the nominal coupling up to the limit. */
  public Stretch above() {
    return above.get();
  }

  /** From the nominal coupling down to 0. */
  public Stretch below() {
    return below.get();
  }

  /** A verified proof of stability at the nominal coupling, or a verified witness, or neither. */
  public Optional<Evidence> atNominal() {
    return atNominal.get();
  }

  private Optional<Evidence> decideNominal() {
    List<CellCertificate.Group> groups = new ArrayList<>();
    List<Loop> open = new ArrayList<>();
    for (Loop loop : loops) {
      Work.check();
      Optional<CellCertificate.Cell> proof = loop.proof(nominal);
      Optional<Witness> witness = proof.isPresent() ? Optional.empty() : loop.witness(nominal);
      if (witness.isPresent()) {
        return Optional.of(witness.get());
      }
      proof
          .or(() -> loop.proofWithoutMatrix(nominal))
          .ifPresentOrElse(
              cell -> groups.add(new CellCertificate.Group(loop.states(), List.of(cell))),
              () -> open.add(loop));
    }
    return open.isEmpty()
        ? Optional.of(new CellCertificate(subject, groups))
        : witnessWithoutMatrix(open, nominal).map(Evidence.class::cast);
  }

  /**
   * How many modes lie exactly on the boundary at the nominal coupling, if all the others are shown
   * to be stable.
   */
  public OptionalInt modesOnBoundary() {
    List<OptionalInt> counts = loops.stream().map(loop -> loop.modesOnBoundary(nominal)).toList();
    return counts.stream().allMatch(OptionalInt::isPresent)
        ? OptionalInt.of(counts.stream().mapToInt(OptionalInt::getAsInt).sum())
        : OptionalInt.empty();
  }

  /** The verified certificate from 0 on, as far as the exact check confirms the steps. */
  public Optional<CellCertificate> certificateFromZero() {
    return certificate(List.of(fromZero()));
  }

  /** The same on both sides of the nominal coupling. */
  public Optional<CellCertificate> certificateAroundNominal() {
    return certificate(List.of(below(), above()));
  }

  private Optional<CellCertificate> certificate(List<Stretch> stretches) {
    List<CellCertificate.Group> groups = new ArrayList<>();
    for (int k = 0; k < loops.size(); k++) {
      List<CellCertificate.Cell> cells = new ArrayList<>();
      for (Stretch stretch : stretches) {
        cells.addAll(stretch.verifiedCells(k));
      }
      if (cells.isEmpty()) {
        return Optional.empty();
      }
      groups.add(new CellCertificate.Group(loops.get(k).states(), cells));
    }
    return Optional.of(new CellCertificate(subject, groups));
  }
}
