package io.ximax.model.matrixfile;

import static io.ximax.model.matrixfile.Neighbour.Standing.BESIDE;
import static io.ximax.model.matrixfile.Neighbour.Standing.DOUBTFUL;
import static io.ximax.model.matrixfile.Neighbour.Standing.STATED;
import static io.ximax.model.matrixfile.Neighbour.Standing.UNREADABLE;
import static io.ximax.model.matrixfile.Neighbour.Standing.UNRELATED;

import io.ximax.model.document.Numbers;
import io.ximax.model.matrixfile.Surroundings.Item;
import io.ximax.model.matrixfile.Surroundings.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the sample time of A in what surrounds it. As in MATLAB, 0 means continuous time, and −1 a
 * period that is not specified.
 */
final class SampleTime {
  /** Without underscores, and in small letters. */
  private static final Pattern NAME =
      Pattern.compile(
          "(ts|dt)(s|sec|ms|us|\\d++)?|tsam(p|ple|pling)?|sampl(e|ing)(time|period|interval)");

  private static final Pattern SPELLED =
      Pattern.compile("[\\d.,/]++([eE][-+]?\\d++)?\\s*+\\p{L}*+");

  private final Surroundings around;
  private final TimeSigns signs;

  /** What has the name of a sample time, by what it turns out to be. */
  private final List<Reading> periods = new ArrayList<>();

  private final List<Reading> zeros = new ArrayList<>();
  private final List<Reading> unreadable = new ArrayList<>();
  private final List<Neighbour> others = new ArrayList<>();

  SampleTime(Surroundings around) {
    this.around = around;
    signs = new TimeSigns(around);
  }

  static boolean isName(String name) {
    return NAME.matcher(Surroundings.plain(name)).matches();
  }

  Optional<Neighbour> find() {
    List<Reading> stated =
        around.ownModels().stream().map(model -> around.read(model.period())).toList();
    if (!signs.isOpenModelicas() && !stated.stream().allMatch(reading -> period(reading) == 0)) {
      return Optional.of(stated(stated));
    }
    List<Item> named = around.beside(SampleTime::isName);
    (named.isEmpty() ? around.hidden("Ts").stream().toList() : named).forEach(this::sort);
    Optional<String> continuous = signs.ofContinuousTime();
    if (continuous.isPresent()) {
      return Stream.concat(periods.stream(), unreadable.stream())
          .findFirst()
          .map(reading -> despite(reading.item(), continuous.get()))
          .or(() -> others.stream().filter(other -> other.standing() == UNRELATED).findFirst());
    }
    if (!unreadable.isEmpty()) {
      Reading reading = unreadable.get(0);
      return Optional.of(around.left(reading.item().name(), UNREADABLE, reading.problem()));
    }
    if (!periods.isEmpty()) {
      return Optional.of(judged(periods.get(0)));
    }
    return others.stream()
        .filter(other -> other.standing() == DOUBTFUL)
        .findFirst()
        .or(() -> zeros.isEmpty() ? elsewhere() : Optional.empty())
        .or(() -> others.stream().findFirst());
  }

  /** The value of a scalar, or NaN. */
  private static double period(Reading reading) {
    FileMatrix matrix = reading.matrix();
    return matrix != null && matrix.values().rows() == 1 && matrix.values().columns() == 1
        ? matrix.first()
        : Double.NaN;
  }

  private static boolean isPeriod(double value) {
    return value > 0 || value == -1;
  }

  private Neighbour stated(List<Reading> stated) {
    for (Reading reading : stated) {
      if (period(reading) != 0 && !isPeriod(period(reading))) {
        return around.left(
            reading.item().name(),
            UNREADABLE,
            reading.matrix() == null ? reading.problem() : "it is not one positive number");
      }
    }
    Reading first = stated.get(0);
    return rival(first, stated.stream())
        .map(reason -> around.left(first.item().name(), DOUBTFUL, reason))
        .orElseGet(() -> around.taken(first, STATED));
  }

  private static Optional<String> rival(Reading reading, Stream<Reading> rivals) {
    return rivals
        .filter(other -> period(other) != period(reading))
        .findFirst()
        .map(
            other ->
                "it is %s, but %s is %s"
                    .formatted(
                        Numbers.format(period(reading)),
                        other.item().name(),
                        Numbers.format(period(other))));
  }

  private void sort(Item item) {
    if (item.value().isEmpty()) {
      return;
    }
    Stored.Shape known = item.value().shape();
    // A long vector is not worth reading.
    Reading reading =
        known != null && Math.max(known.rows(), known.columns()) > 2
            ? new Reading(item, null, "")
            : around.read(item);
    Stored.Shape shape = reading.shape();
    if (isNoNumber(item.value())) {
      others.add(around.left(item.name(), UNRELATED, "it is a " + item.value().description()));
    } else if (isPeriodWithOffset(reading)) {
      others.add(around.left(item.name(), DOUBTFUL, "it may be Simulink's [period, offset]"));
    } else if (isPeriodWithIndex(reading)) {
      others.add(around.left(item.name(), DOUBTFUL, "it may be a table's index 0 and a period"));
    } else if (shape != null && !shape.isScalar()) {
      others.add(around.left(item.name(), UNRELATED, "it is %s, not a scalar".formatted(shape)));
    } else {
      (reading.matrix() == null ? unreadable : period(reading) == 0 ? zeros : periods).add(reading);
    }
  }

  /** A text may spell a period, as "10 ms" does. */
  private static boolean isNoNumber(Stored value) {
    return value instanceof Stored.Struct
        || (value instanceof Stored.Grid grid && (long) grid.rows() * grid.columns() != 1)
        || (value.description().equals(Stored.TEXT)
            && StateNames.texts(value).stream().noneMatch(SPELLED.asMatchPredicate()));
  }

  private static boolean isPeriodWithOffset(Reading reading) {
    FileMatrix pair = reading.matrix();
    if (pair == null || !new Stored.Shape(1, 2).equals(reading.shape())) {
      return false;
    }
    double offset = pair.values().toDense().get(1);
    return offset >= 0 && offset < pair.first();
  }

  /** As pandas writes one number. A small ts is a span of time. */
  private static boolean isPeriodWithIndex(Reading reading) {
    FileMatrix pair = reading.matrix();
    return pair != null
        && new Stored.Shape(1, 2).equals(reading.shape())
        && pair.first() == 0
        && !reading.item().ownName().equals("ts");
  }

  private Neighbour despite(Item item, String continuous) {
    return signs
        .ofDiscreteTime(item)
        .map(sign -> around.left(item.name(), DOUBTFUL, sign + ", but " + continuous))
        .orElseGet(() -> around.left(item.name(), UNRELATED, continuous));
  }

  private Neighbour judged(Reading reading) {
    Item item = reading.item();
    return rival(reading, Stream.concat(periods.stream(), zeros.stream()))
        .or(() -> isPeriod(period(reading)) ? Optional.empty() : Optional.of("it is negative"))
        .or(() -> signs.ofAnotherMeaning(item))
        .or(
            () ->
                around.isField() || signs.ofDiscreteTime(item).isPresent()
                    ? Optional.empty()
                    : signs
                        .ofAnotherUse(item)
                        .or(
                            () ->
                                discreteModel()
                                    .map(model -> "it may be that of " + model.origin())))
        .map(reason -> around.left(item.name(), DOUBTFUL, reason))
        .orElseGet(() -> around.taken(reading, BESIDE));
  }

  private static boolean isUnknown(Stored value) {
    return value instanceof Stored.Unreadable && value.shape() == null;
  }

  private Optional<StateSpace> discreteModel() {
    return around.models().stream()
        .filter(
            model -> {
              double period = period(around.read(model.period()));
              return Double.isNaN(period) || isPeriod(period);
            })
        .findFirst();
  }

  /** With no sample time beside A, the rest of the file may still have one, or speak of one. */
  private Optional<Neighbour> elsewhere() {
    for (Item item : around.further(SampleTime::isName)) {
      Reading reading = item.value().isScalar() ? around.read(item) : new Reading(item, null, "");
      if (isPeriod(period(reading)) && signs.ofDiscreteTime(item).isPresent()) {
        return Optional.of(judged(reading));
      }
      if (isPeriod(period(reading)) || isUnknown(item.value())) {
        return Optional.of(around.left(item.name(), DOUBTFUL, "it does not stand with A"));
      }
    }
    return discreteModel()
        .map(
            model ->
                around.left(
                    model.period().name(),
                    DOUBTFUL,
                    "ximax cannot tell whether that model is made of A in discrete time"))
        .or(
            () ->
                signs
                    .withoutAPeriod()
                    .map(sign -> around.left("a name, a remark or a call", DOUBTFUL, sign)));
  }
}
