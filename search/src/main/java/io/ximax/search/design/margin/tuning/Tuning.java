package io.ximax.search.design.margin.tuning;

import io.ximax.climb.Interval;
import io.ximax.model.InputException;
import io.ximax.model.pencil.GainScales;
import io.ximax.model.tuning.Case;
import io.ximax.model.tuning.MarginMeasure;
import io.ximax.model.tuning.Measure;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.search.design.margin.gains.Recent;
import io.ximax.search.optimizer.Relaxation;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A {@link Specification} as the relaxation that a search climbs. Safe to share. */
public final class Tuning implements Relaxation {
  /** The gain in score that is not worth another search for worst cases. */
  public static final double TOLERANCE = 2e-4;

  /** The multiply-adds of one climb and of all the brief legs, and the bounds on what they buy. */
  private static final double CLIMB_WORK = 1e8;

  private static final int FEWEST_STEPS = 25;
  private static final int MOST_STEPS = 400;
  private static final double EXPLORING_WORK = 2e9;
  private static final int FEWEST_EXPLORERS = 2;
  private static final int MOST_EXPLORERS = 48;

  /** Where each must search for worst cases, there are so many times fewer. */
  private static final double FEWER = 4;

  /**
   * The cases that one step takes beyond those of its lists, the values of one step, and the cases
   * of a brief leg's searches.
   */
  private static final int CASES_A_CROSSING = 2;

  private static final int VALUES_A_STEP = 3;
  private static final int CASES_A_SEARCH = 2000;

  /** A list keeps so many of its latest cases. */
  private static final int MOST_CASES = 24;

  /** Random starts lie these multiples of the gains' sizes away. */
  private static final double[] SPREADS = {0.3, 1, 1, 3, 10};

  /** A box up to this many sizes wide is the user's idea of where to look. */
  private static final double MODEST = 100;

  /** How often a climb on a list that needs no search is shaken loose. Any other is shaken once. */
  private static final int MOST_SHAKES = 8;

  private static final int KEPT = 8;

  /**
   * A margin is flat if so many moves, of this share of the gains' sizes, change its score by less
   * than that.
   */
  private static final int PROBES = 3;

  private static final double PROBE = 0.01;
  private static final double FLAT = 1e-10;

  private final Specification wanted;
  private final GainSpace gains;
  private final List<Variable> variables;
  private final Supplier<GainScales> atStart;
  private final Supplier<Optional<double[]>> footing = new Once<>(this::stabilize);

  private final Supplier<Boolean> capped = new Once<>(this::isCapped);

  /** Cases are asked for where a score just was. */
  private final Recent<Specification.Rating> latest = new Recent<>(KEPT);

  public Tuning(Specification wanted, GainSpace gains) {
    this.wanted = wanted;
    this.gains = gains;
    variables = gains.variables();
    atStart = new Once<>(() -> scales(own()));
  }

  private double[] own() {
    return variables.stream().mapToDouble(Variable::start).toArray();
  }

  private GainScales scales(double[] point) {
    return new GainScales(wanted.measures().get(0).pencils(), gains.gains(point));
  }

  private Specification.Rating rating(double[] point) {
    return latest.get(point, () -> wanted.rate(gains.gains(point)));
  }

  public double score(double[] point) {
    return rating(point).score();
  }

  @Override
  public int caseNumbers() {
    return wanted.caseNumbers();
  }

  @Override
  public double[] cases(double[] point) {
    return wanted.numbers(rating(point).cases());
  }

  @Override
  public boolean isExact() {
    return wanted.demands().isEmpty() && wanted.measures().get(0).hasOneCase();
  }

  @Override
  public boolean isLoose() {
    return wanted.measures().get(0).isLoose();
  }

  private double work() {
    return wanted.measures().stream().mapToDouble(Measure::work).sum();
  }

  private static int steps(double workOfValue) {
    return (int)
        Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, CLIMB_WORK / (VALUES_A_STEP * workOfValue)));
  }

  @Override
  public int explorers() {
    return explorers(work(), isExact());
  }

  private static int explorers(double work, boolean exact) {
    double leg = work * (VALUES_A_STEP * steps(work) + (exact ? 0 : CASES_A_SEARCH));
    return (int)
        Math.max(
            FEWEST_EXPLORERS, Math.min(MOST_EXPLORERS, EXPLORING_WORK / leg) / (exact ? 1 : FEWER));
  }

  /** That of each free gain, which is at most half its range. */
  private double[] sizes(GainScales scales, double frequency) {
    double[] all = scales.sizes(frequency);
    return IntStream.range(0, variables.size())
        .mapToDouble(
            k ->
                Math.min(
                    all[gains.gainOf(k)],
                    0.5 * (variables.get(k).upper() - variables.get(k).lower())))
        .toArray();
  }

  private CaseClimb climb(
      Specification own,
      double[] from,
      double[] sizes,
      double frequency,
      List<List<Case>> known,
      double radius) {
    List<List<Case>> cases =
        known.stream().map(list -> list.subList(0, Math.min(list.size(), MOST_CASES))).toList();
    List<Interval> bounds =
        IntStream.range(0, from.length)
            .mapToObj(
                k ->
                    new Interval(
                        Math.max(variables.get(k).lower(), from[k] - radius * sizes[k]),
                        Math.min(variables.get(k).upper(), from[k] + radius * sizes[k])))
            .toList();
    double work =
        IntStream.range(0, cases.size())
            .mapToDouble(
                k ->
                    wanted.measures().get(k).work()
                        * (cases.get(k).size()
                            + (wanted.measures().get(k) instanceof MarginMeasure
                                ? CASES_A_CROSSING
                                : 0)))
            .sum();
    return new CaseClimb(
        own,
        gains,
        cases,
        bounds,
        Arrays.stream(sizes).map(size -> Math.min(1, radius) * size).toArray(),
        frequency,
        steps(work));
  }

  @Override
  public Plan solve(double[] from, List<double[]> known, double radius) {
    if (capped.get()) {
      return new Plan(from, 0, 0);
    }
    GainScales scales = scales(from);
    double[] sizes = sizes(scales, scales.typical());
    CaseClimb climb = climb(wanted, from, sizes, scales.typical(), wanted.cases(known), radius);
    double[] start = climb.variables(from);
    double[] end =
        climb.shaken(start, new Random(Arrays.hashCode(from)), isExact() ? MOST_SHAKES : 1);
    double length =
        IntStream.range(0, from.length)
            .mapToDouble(k -> Math.abs(end[k] - from[k]) / sizes[k])
            .max()
            .orElse(0);
    return new Plan(Arrays.copyOf(end, from.length), climb.score(end) - climb.score(start), length);
  }

  @Override
  public double[] first() {
    // An exact relaxation has explorers enough to find its own footing.
    return wanted.goal() == Specification.Goal.MARGIN || !isExact()
        ? footing().orElseGet(this::own)
        : own();
  }

  @Override
  public double[] start(long seed) {
    return capped.get() ? first() : drawn(seed);
  }

  /**
   * Whether the first margin ends at something that no gain moves, such as a singular E. That then
   * ends every other too.
   */
  private boolean isCapped() {
    if (wanted.goal() != Specification.Goal.MARGIN || !isExact() || footing().isEmpty()) {
      return false;
    }
    double[] from = first();
    GainScales scales = scales(from);
    double[] sizes = sizes(scales, scales.typical());
    double score = score(from);
    Random random = new Random(0);
    return Stream.generate(
            () ->
                IntStream.range(0, from.length)
                    .mapToDouble(
                        k ->
                            variables
                                .get(k)
                                .fold(from[k] + PROBE * sizes[k] * random.nextGaussian()))
                    .toArray())
        .limit(PROBES)
        .allMatch(moved -> Math.abs(score(moved) - score) < FLAT);
  }

  private double[] drawn(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    GainScales plant = atStart.get();
    double[] sizes =
        sizes(
            plant,
            plant.slowest()
                * StrictMath.pow(plant.fastest() / plant.slowest(), random.nextDouble()));
    double spread = SPREADS[random.nextInt(SPREADS.length)];
    boolean anywhere = random.nextBoolean();
    double[] point = Variable.randomPoint(variables, random);
    for (int k = 0; k < point.length; k++) {
      Variable own = variables.get(k);
      if (!anywhere || own.upper() - own.lower() > MODEST * sizes[k]) {
        point[k] = own.fold(own.start() + spread * sizes[k] * random.nextGaussian());
      }
    }
    return point;
  }

  /** A point that has its first footing: the start if that does. It depends on no seed. */
  public Optional<double[]> footing() {
    return footing.get();
  }

  private Optional<double[]> stabilize() {
    Specification.Footing first = wanted.footings().get(0);
    Specification alone =
        new Specification(wanted.goal(), wanted.measures(), List.of(first), List.of());
    List<List<Case>> cases =
        new ArrayList<>(Collections.nCopies(wanted.measures().size(), List.of()));
    Measure measure = wanted.measures().get(first.measure());
    int attempts = variables.isEmpty() ? 0 : 2 * explorers(measure.work(), measure.hasOneCase());
    for (int attempt = 0; attempt <= attempts; attempt++) {
      double[] point = attempt == 0 ? own() : drawn(attempt);
      for (int round = 0; round < 2; round++) {
        try {
          Measure.Worst worst = measure.worst(gains.gains(point));
          if (worst.value() > first.rate()) {
            return Optional.of(point);
          }
          cases.set(first.measure(), Case.joined(worst.cases().get(0), cases.get(first.measure())));
        } catch (InputException | ArithmeticException undefined) {
          break;
        }
        if (round == 0) {
          GainScales scales = scales(point);
          CaseClimb climb =
              climb(
                  alone,
                  point,
                  sizes(scales, scales.typical()),
                  scales.typical(),
                  cases,
                  Double.POSITIVE_INFINITY);
          point = Arrays.copyOf(climb.stabilized(climb.variables(point)), point.length);
        }
      }
    }
    return Optional.empty();
  }
}
