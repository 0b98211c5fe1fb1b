package io.ximax.model.robust;

import io.ximax.model.InputException;
import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.FrequencyInequality;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.FrequencyProver;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The anchors of one group at one coupling. One thread's. */
final class Anchors {
  /** The share of an arc's room that an approximant may take. */
  private static final double ROOM = 0.2;

  /** A root this near to the boundary, beside the fastest, cannot be told from it. */
  private static final double ROUNDING = 1e-15;

  private final Subject subject;
  private final Uncertainty uncertainty;
  private final TimeBase time;
  private final StateGroup group;
  private final Interconnection channels;
  private final double coupling;
  private final int[] delays;
  private final Map<List<Approximant>, Optional<List<double[][]>>> known = new HashMap<>();

  Anchors(
      Subject subject,
      Uncertainty uncertainty,
      TimeBase time,
      StateGroup group,
      Interconnection channels,
      double coupling) {
    this.subject = subject;
    this.uncertainty = uncertainty;
    this.time = time;
    this.group = group;
    this.channels = channels;
    this.coupling = coupling;
    delays = Approximant.needed(uncertainty, group.loop(), channels);
  }

  /**
   * Whether the group can have one. With a delay only its cells will tell, unless a root lies on
   * the boundary.
   */
  boolean mayExist() {
    if (delays.length == 0) {
      return proof(List.of()).isPresent();
    }
    double[] nominal = new double[uncertainty.parameters().size() + 1];
    List<ModeAscent.Mode> modes =
        group.isCoupled() && coupling > 0 ? List.of() : group.ascent().modes(nominal);
    double fastest =
        modes.stream().mapToDouble(mode -> mode.value().getMagnitude()).max().orElse(0);
    return modes.stream()
        .noneMatch(mode -> Math.abs(group.ascent().excess(mode.value())) < ROUNDING * fastest);
  }

  /** A W in whose coordinates the group is near normal. */
  DMatrixRMaj frame() {
    return proof(List.of())
        .filter(w -> !w.isEmpty())
        .map(w -> new DMatrixRMaj(w.get(0)))
        .orElseGet(
            () ->
                CommonOps_DDRM.diag(
                    Arrays.stream(group.ascent().units()).map(unit -> unit * unit).toArray()));
  }

  private Optional<List<double[][]>> proof(List<Approximant> approximants) {
    return known.computeIfAbsent(
        approximants,
        own -> {
          if (own.isEmpty()) {
            return WholeSystem.proof(subject, time, group.states(), uncertainty.side() * coupling);
          }
          try {
            Subject rational =
                Approximant.system(own, subject, uncertainty, group.loop(), channels, coupling);
            return WholeSystem.proof(
                rational, time, IntStream.range(0, rational.order()).toArray(), 0);
          } catch (InputException tooLarge) {
            return Optional.empty();
          }
        });
  }

  /** One whose approximants are just good enough for some cells to hold their values too. */
  Optional<FrequencyCertificate.Anchor> of(BandSearch.Covered covered, FrequencyInequality test) {
    BiPredicate<List<Approximant>, FrequencyCertificate.Cell> holds =
        (own, cell) ->
            own.isEmpty()
                || test.encloses(
                    cell,
                    new FrequencyInequality.Shared(
                        covered.shared().ranges(), covered.shared().scalings(), own));
    List<Approximant> approximants = upTo(0);
    for (FrequencyCertificate.Cell cell :
        covered.cells().stream().sorted(Comparator.comparingDouble(own -> -own.from())).toList()) {
      if (!holds.test(approximants, cell)) {
        approximants = upTo(cell.from());
        break;
      }
    }
    List<Approximant> chosen = approximants;
    return covered.cells().stream().allMatch(cell -> holds.test(chosen, cell))
        ? proof(chosen).map(w -> new FrequencyCertificate.Anchor(w, chosen))
        : Optional.empty();
  }

  private List<Approximant> upTo(double frequency) {
    return Arrays.stream(delays)
        .mapToObj(
            k -> {
              double delay = uncertainty.parameters().get(k).nominal();
              return new Approximant(
                  k, order(frequency * delay), StrictMath.exp(time.decay() * delay));
            })
        .toList();
  }

  /** The least whose lag is near enough to some lag. */
  private static int order(double lag) {
    int order = 1;
    for (double shortfall = lag * lag * lag / 4;
        order < Approximant.MOST_ORDER
            && shortfall / (2 * order + 1) > ROOM * FrequencyProver.LAG_ROOM * Math.min(1, lag); ) {
      order++;
      shortfall *= Math.pow(lag / (4 * order - 2), 2);
    }
    return order;
  }
}
