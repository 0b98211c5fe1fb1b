package io.ximax.search.design.margin.tuning;

import io.ximax.model.InputException;
import io.ximax.model.declared.Requirement;
import io.ximax.model.system.Model;
import io.ximax.model.tuning.Case;
import io.ximax.model.tuning.DecayMeasure;
import io.ximax.model.tuning.MarginMeasure;
import io.ximax.model.tuning.Measure;
import io.ximax.search.design.Scores;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * What gains are tuned for: a goal, the decay rates without which that means nothing, and the
 * model's requirements. Immutable.
 *
 * @param measures those of the goal, of any other footing, and of each requirement
 */
public record Specification(
    Goal goal, List<Measure> measures, List<Footing> footings, List<Demand> demands) {
  /**
   * Gains must do this much better than is required, for a proof to have room. A climb aims at
   * twice that.
   */
  private static final double SLACK = 1e-3;

  /**
   * The worst case of a requirement is sought up to this factor beyond it, so that it is known
   * before it binds.
   */
  private static final double FORESIGHT = 1.5;

  /** The figure that is maximized. */
  public enum Goal {
    MARGIN,
    DECAY,
    /** The decay rate, in a search for a margin that does not exist. It scores below any margin. */
    DECAY_INSTEAD
  }

  /** A decay rate that a measure must pass. */
  record Footing(int measure, double rate) {}

  /** The logarithm of the coupling that a measure must reach, and that of the one to aim at. */
  record Demand(int measure, double least, double aim) {}

  /** What a search of all that is declared has found, with the cases of each measure. */
  record Rating(double score, List<List<Case>> cases) {}

  /** Takes the decay rate that a margin must have. */
  public static Specification of(Model model, Goal goal, double decay) {
    double nominal = Math.abs(model.coupling().nominal());
    List<Measure> measures = new ArrayList<>();
    List<Footing> footings = new ArrayList<>();
    measures.add(
        goal == Goal.MARGIN ? new MarginMeasure(model, decay) : new DecayMeasure(model, nominal));
    if (goal == Goal.MARGIN) {
      measures.add(new DecayMeasure(model, 0));
    }
    footings.add(new Footing(measures.size() - 1, goal == Goal.MARGIN ? decay : 0));
    if (goal == Goal.MARGIN && !model.loops().requirements().isEmpty()) {
      footings.add(new Footing(measures.size(), 0));
      measures.add(new DecayMeasure(model, nominal));
    }
    List<Demand> demands = new ArrayList<>();
    for (Requirement own : model.loops().requirements()) {
      demands.add(
          new Demand(
              measures.size(),
              StrictMath.log(own.size(1 + SLACK)),
              StrictMath.log(own.size(1 + 2 * SLACK))));
      measures.add(
          new MarginMeasure(model.loops().probed().apply(own.probe(), own.size(FORESIGHT)), 0));
    }
    return new Specification(goal, measures, footings, demands);
  }

  /** Takes the figure of each measure, and asks for none that does not count. */
  double score(IntToDoubleFunction figure) {
    for (Footing footing : footings) {
      double lack = footing.rate - figure.applyAsDouble(footing.measure);
      if (!(lack < 0)) {
        return Double.isFinite(lack) ? Scores.infeasible(lack) : Scores.HOPELESS;
      }
    }
    double shortfall =
        demands.stream()
            .mapToDouble(own -> Math.max(0, own.least - figure.applyAsDouble(own.measure)))
            .sum();
    double value = figure.applyAsDouble(0);
    if (shortfall > 0) {
      return Scores.withoutMerit(-shortfall);
    }
    return switch (goal) {
      case MARGIN ->
          value >= measures.get(0).top()
              ? Scores.maximizing(measures.get(0).limit())
              : Scores.maximizing(StrictMath.exp(value));
      case DECAY -> Scores.maximizing(value);
      case DECAY_INSTEAD -> Scores.withoutMerit(value);
    };
  }

  Rating rate(double[] gains) {
    List<List<Case>> cases = new ArrayList<>(Collections.nCopies(measures.size(), List.of()));
    Map<Integer, Double> figures = new HashMap<>();
    IntFunction<Double> search =
        k -> {
          Measure.Worst worst = measures.get(k).worst(gains);
          cases.set(k, worst.cases());
          return worst.value();
        };
    try {
      return new Rating(score(k -> figures.computeIfAbsent(k, search::apply)), cases);
    } catch (InputException | ArithmeticException undefined) {
      return new Rating(Scores.HOPELESS, cases);
    }
  }

  /** How many numbers the cases of a rating take. */
  int caseNumbers() {
    return measures.stream().mapToInt(own -> 1 + own.mostCases() * (1 + own.axes())).sum();
  }

  /** For each measure, the count of its cases, and then the frequency and the point of each. */
  double[] numbers(List<List<Case>> cases) {
    DoubleBuffer numbers = DoubleBuffer.allocate(caseNumbers());
    for (List<Case> own : cases) {
      numbers.put(own.size());
      own.forEach(one -> numbers.put(one.frequency()).put(one.point()));
    }
    return numbers.array();
  }

  /** The cases of each measure in all of some such numbers, latest first. */
  List<List<Case>> cases(List<double[]> known) {
    List<List<Case>> cases = new ArrayList<>(Collections.nCopies(measures.size(), List.of()));
    for (double[] own : known) {
      DoubleBuffer numbers = DoubleBuffer.wrap(own);
      for (int k = 0; k < measures.size(); k++) {
        for (int left = (int) numbers.get(); left > 0; left--) {
          Case one = new Case(new double[measures.get(k).axes()], numbers.get());
          numbers.get(one.point());
          cases.set(k, Case.joined(one, cases.get(k)));
        }
      }
    }
    return cases;
  }
}
