package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.declared.Reduction;
import io.ximax.model.document.Node;
import io.ximax.model.document.PlacedException;
import io.ximax.model.expression.Tape;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.structure.NeutralModes;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.model.system.Perturbations;
import io.ximax.model.system.Terms;
import io.ximax.model.system.TimeBase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Takes the neutral modes out of a compiled model, term by term, before ξ is applied. */
final class Reducer {
  /** Where between their bounds the gains are tried. No two gains get the same share. */
  private static final double GOLDEN = 0.6180339887;

  private final Model model;
  private final Tape tape;
  private final Node neutral;
  private final Partition before;
  private final NeutralModes.Snapshot asWritten;
  private final NeutralModes modes;

  /** For each state its number afterwards, or −1 − k if it is the k-th reference. */
  private final int[] after;

  Reducer(Model model, Tape tape, Node neutral, int[] rank) {
    this.tape = tape;
    this.model = model;
    this.neutral = neutral;
    before = model.partition();
    int n = before.stateCount();
    if (n > Limits.FORCED_STATES) {
      throw neutral.error("neutral is limited to %s states".formatted(Limits.FORCED_STATES));
    }
    int count = (int) neutral.wholeNumber("neutral", 0, n - 1L);
    double[] own = Gain.values(model.gains());
    asWritten = snapshot(own);
    Supplier<Stream<NeutralModes.Snapshot>> others =
        () -> Stream.concat(termByTerm(own), probes(own).map(this::snapshot));
    try {
      modes =
          NeutralModes.find(
              count,
              asWritten,
              others,
              model.uncertainty().cones(),
              new TimeBase(model.period(), 0),
              rank);
    } catch (InputException e) {
      throw neutral.error(String.valueOf(e.getMessage()));
    }
    if (modes.conserved() && modes.rates() != null && model.uncertainty().varies()) {
      throw neutral.error(
          "the neutral modes cannot be set aside: their sums are weighted by an E that changes, and"
              + " so may not be conserved while anything varies in time");
    }
    after = new int[n];
    IntStream.range(0, count).forEach(k -> after[modes.removed()[k]] = -1 - k);
    for (int state = 0, next = 0; state < n; state++) {
      after[state] = after[state] < 0 ? after[state] : next++;
    }
  }

  /**
   * Gains to try: all moved at once, and each by itself, so that a strong one hides no weak one.
   */
  private Stream<double[]> probes(double[] own) {
    return IntStream.range(own.length > 0 ? -2 : 0, own.length)
        .mapToObj(
            probe -> {
              double[] gains = own.clone();
              for (int k = 0; k < gains.length; k++) {
                Gain gain = model.gains().get(k);
                double share = (probe < 0 ? -probe * (k + 1) : 1) * GOLDEN % 1;
                gains[k] =
                    probe < 0 || probe == k
                        ? gain.min() + share * (gain.max() - gain.min())
                        : own[k];
              }
              return gains;
            });
  }

  /** Probes cannot try all gains, so each set is refused for itself if it moves the modes. */
  void checkGains(double[] gains) {
    if (!Arrays.equals(gains, Gain.values(model.gains()))
        && !(Stream.concat(Stream.of(snapshot(gains)), termByTerm(gains))
                .allMatch(other -> modes.stay(asWritten, other))
            && model.uncertainty(gains).cones().stream().allMatch(modes::areLeftAloneBy))) {
      throw neutral.error("the neutral modes do not stay at rest with these gains");
    }
  }

  /**
   * The system as written plus each term of the parameters and the coupling by itself. Modes that
   * all of those leave alone stay at any values, which no sample of values could show.
   */
  private Stream<NeutralModes.Snapshot> termByTerm(double[] gains) {
    return model
        .changes(gains)
        .map(
            change ->
                new NeutralModes.Snapshot(
                    Matrices.plus(asWritten.e(), 1, change.get(0)),
                    Matrices.plus(asWritten.a(), 1, change.get(1))));
  }

  /** An implied coupling is 1 as the system is written, whatever is set. */
  private NeutralModes.Snapshot snapshot(double[] gains) {
    List<DMatrixRMaj> matrices =
        model.matrices(gains, model.isCouplingImplied() ? 1 : model.coupling().nominal());
    return new NeutralModes.Snapshot(matrices.get(0), matrices.get(1));
  }

  /** The subsystems without the reference states, and without any that had no other. */
  Partition partition() {
    Map<String, List<String>> subsystems = new LinkedHashMap<>();
    for (int state = 0; state < after.length; state++) {
      if (after[state] >= 0) {
        subsystems
            .computeIfAbsent(before.names().get(before.owner(state)), name -> new ArrayList<>())
            .add(before.states().get(state));
      }
    }
    return new Partition(subsystems);
  }

  /** Adds the reduced terms of one model's E and A to another's, and returns its reduced cones. */
  List<Perturbations.Cone> reduce(
      Dynamics whole, List<Perturbations.Cone> cones, Dynamics reduced) {
    try {
      Deflation left = new Deflation(modes, whole.e(), whole.isCouplingImplied(), tape);
      reduce(whole.e(), left, reduced, reduced.e());
      reduce(whole.a(), left, reduced, reduced.a());
      // A cone that is left without a side acts on the neutral modes alone.
      return cones.stream()
          .map(
              cone ->
                  new Perturbations.Cone(
                      cone.bound(),
                      side(cone.b(), modes.conserved() ? null : left, reduced),
                      cone.inputs(),
                      side(cone.transposedC(), modes.conserved() ? left : null, reduced),
                      cone.outputs()))
          .filter(cone -> !cone.b().isEmpty() && !cone.transposedC().isEmpty())
          .toList();
    } catch (InputException e) {
      throw neutral.error(
          e instanceof PlacedException placed
              ? "with the neutral modes set aside, " + placed.problem()
              : String.valueOf(e.getMessage()));
    }
  }

  private void reduce(Terms source, Deflation left, Dynamics dynamics, Terms target) {
    boolean conserved = modes.conserved();
    Deflation.Visitor add =
        (row, column, value) ->
            value
                .terms()
                .forEach(
                    (term, coefficient) ->
                        dynamics.add(
                            target,
                            after[conserved ? column : row],
                            after[conserved ? row : column],
                            term,
                            coefficient));
    Deflation.forEachTerm(
        source,
        conserved,
        dynamics.isCouplingImplied(),
        (row, column, value) -> {
          // The side that L does not act on just loses its references.
          if (after[column] >= 0) {
            left.apply(row, column, value, add);
          }
        });
  }

  /**
   * A cone's B, or the transpose of its C. The one that L does not act on just loses its
   * references.
   */
  private Terms side(Terms source, @Nullable Deflation left, Dynamics dynamics) {
    Terms target = new Terms(dynamics.partition());
    Deflation.Visitor add =
        (row, column, value) ->
            value
                .terms()
                .forEach(
                    (term, coefficient) -> {
                      if (term.power() > 0) {
                        throw new InputException(
                            "the neutral modes cannot be set aside: with an E that the coupling"
                                + " changes, a cone's B would change too");
                      }
                      if (after[row] >= 0) {
                        dynamics.add(target, after[row], column, term, coefficient);
                      }
                    });
    Deflation.forEachTerm(
        source,
        /* transposed= */ false,
        dynamics.isCouplingImplied(),
        left == null ? add : (row, column, value) -> left.apply(row, column, value, add));
    return target;
  }

  Reduction record() {
    return new Reduction(
        modes.conserved(),
        before.states(),
        Arrays.stream(modes.removed()).mapToObj(before.states()::get).toList(),
        NeutralModes.parts(modes.eigenvalues()),
        Matrices.toRows(Matrices.transpose(modes.conserved() ? modes.weights() : modes.vectors())));
  }
}
