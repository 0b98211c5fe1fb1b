package io.ximax.model.matrixfile;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The variables of a file, or the sheets of a workbook, and the choice of one among them. */
final class Workspace {
  private static final Pattern DELAY = Pattern.compile("(?i)(input|output|io|internal)delay");

  private static final int MOST_LISTED = 30;

  /** A variable of the file, or a field of the struct that the prefix names with its dot. */
  record Choice(Stored.Struct scope, String prefix, String name) {
    String path() {
      return prefix + name;
    }

    Stored value() {
      return Objects.requireNonNull(scope.find(name));
    }

    Choice field(Stored.Struct struct, String field) {
      return new Choice(struct, path() + ".", field);
    }
  }

  private final Contents contents;
  private final Map<String, Stored> variables;
  private final Place place;

  /** "variable" or "sheet": the key by which the user chooses. */
  private final String noun;

  Workspace(Contents contents, String noun, Place place) {
    this.contents = contents;
    variables = contents.variables().fields().get();
    this.noun = noun;
    this.place = place;
  }

  /** Reads what the user named, or else what is named like the key, or else the only candidate. */
  FileMatrix read(String key, @Nullable String named) {
    Choice chosen = find(named != null ? named : defaultName(key), key);
    if (chosen.value() instanceof Stored.Struct struct) {
      String field = field(struct.fields().get(), key);
      chosen = field == null ? chosen : chosen.field(struct, field);
    }
    FileMatrix matrix = matrix(chosen, key);
    String origin = "the %s %s".formatted(noun, chosen.path());
    if (chosen.name().equals(PackedSystem.NAME) && PackedSystem.holds(key)) {
      chosen =
          new Choice(
              PackedSystem.unpacked(chosen.scope(), matrix.values(), place), chosen.prefix(), key);
      matrix = matrix(chosen, key);
      origin = "a block of " + origin;
    }
    return understood(chosen, key, matrix)
        .with(Note.Code.VARIABLE_READ.note("%s is %s of %s", key, origin, place.source()));
  }

  /** A matrix that is all of its file. Only its titles and comments can say more of it. */
  static FileMatrix alone(FileMatrix matrix, String key, Place place) {
    Contents nothing = Contents.of(Map.of());
    return new Workspace(nothing, "", place)
        .understood(new Choice(nothing.variables(), "", key), key, matrix);
  }

  /** The matrix with all that the rest of the file means for it. */
  private FileMatrix understood(Choice chosen, String key, FileMatrix matrix) {
    Surroundings around = new Surroundings(contents, chosen, key, matrix, place);
    Map<Neighbour.Role, Neighbour> found = new EnumMap<>(Neighbour.Role.class);
    if (key.equals("A")) {
      new MassMatrix(around).find().ifPresent(e -> found.put(Neighbour.Role.MASS_MATRIX, e));
      feedthrough(around).ifPresent(d -> found.put(Neighbour.Role.FEEDTHROUGH, d));
      around
          .saying(DELAY)
          .ifPresent(
              call ->
                  found.put(
                      Neighbour.Role.DELAY,
                      around.left(
                          "the delay of " + call.quoted(), Neighbour.Standing.DOUBTFUL, "")));
      new SampleTime(around).find().ifPresent(ts -> found.put(Neighbour.Role.SAMPLE_TIME, ts));
    }
    return StateNames.applied(around, key).beside(found);
  }

  private static Optional<Neighbour> feedthrough(Surroundings around) {
    return Stream.concat(
            around.beside(around.ownName().equals("a") ? "d" : "D").stream(),
            around.ownModels().stream().flatMap(model -> model.part("D").stream()))
        .filter(item -> !item.value().isEmpty())
        .map(around::read)
        .filter(d -> d.matrix() == null || d.matrix().values().nonzeros() > 0)
        .findFirst()
        .map(d -> around.left(d.item().name(), Neighbour.Standing.DOUBTFUL, d.problem()));
  }

  private Choice find(String path, String key) {
    Choice choice = new Choice(contents.variables(), "", path);
    while (!choice.scope().fields().get().containsKey(choice.name())) {
      String[] parts = choice.name().split("\\.", 2);
      Stored outer = choice.scope().find(parts[0]);
      if (outer != null && !outer.advice().isEmpty()) {
        throw refusal(choice.prefix() + parts[0], outer, key);
      }
      if (!(outer instanceof Stored.Struct struct)) {
        throw place.error("there is no %s %s; %s".formatted(noun, Names.quote(path), listing()));
      }
      choice = new Choice(struct, choice.prefix() + parts[0] + ".", parts[1]);
    }
    return choice;
  }

  /** The name under which some tool writes the matrix for a key, if a scope has it. */
  static @Nullable String namesake(Map<String, Stored> scope, String key, boolean inStruct) {
    Stored same = scope.get(key);
    if (same != null && !(same instanceof Stored.Text)) {
      return key;
    }
    if (scope.containsKey(PackedSystem.NAME) && PackedSystem.holds(key)) {
      return PackedSystem.NAME;
    }
    if (key.equals("A") && scope.containsKey("As") && scope.containsKey("x_name")) {
      return "As";
    }
    // Simulink's linmod writes small letters. Four scalars of those names are mere parameters.
    Stored a = scope.get("a");
    String small = key.toLowerCase(Locale.ROOT);
    return a != null
            && (!a.isScalar() || (inStruct && scope.containsKey("StateName")))
            && scope.keySet().containsAll(Set.of("b", "c", "d"))
            && key.matches("[ABCE]")
            && scope.containsKey(small)
        ? small
        : null;
  }

  /** A struct gives its namesake, or its only candidate unless that is named for another key. */
  private static @Nullable String field(Map<String, Stored> fields, String key) {
    String namesake = namesake(fields, key, true);
    if (namesake != null) {
      return namesake;
    }
    List<String> candidates = candidates(fields, key);
    String only = candidates.size() == 1 ? candidates.get(0) : null;
    return only == null || (only.matches("(?i)[ABCDEK]") && !only.equalsIgnoreCase(key))
        ? null
        : only;
  }

  private String defaultName(String key) {
    String namesake = namesake(variables, key, false);
    if (namesake != null) {
      return namesake;
    }
    if (contents.variables().rest() != null) {
      return key;
    }
    List<String> candidates = candidates(variables, key);
    if (candidates.size() > 1 && candidates.size() <= MOST_LISTED) {
      List<String> rivals = candidates.stream().filter(name -> mayHold(name, key)).toList();
      if (rivals.size() == 1
          && variables.get(rivals.get(0)) instanceof Stored.Struct struct
          && namesake(struct.fields().get(), key, true) != null) {
        return rivals.get(0);
      }
    }
    if (candidates.size() != 1) {
      throw place.error(
          "there is no single matrix for %s; %s. Name one as {file: ..., %s: NAME}%s"
              .formatted(
                  key,
                  listing(),
                  noun,
                  candidates.stream().map(this::adviceOn).limit(3).collect(Collectors.joining())));
    }
    return candidates.get(0);
  }

  /** A struct with the key's namesake goes before scalars, and for A before vectors too. */
  private boolean mayHold(String name, String key) {
    Stored value = Objects.requireNonNull(variables.get(name));
    if (value instanceof Stored.Struct struct) {
      Map<String, Stored> fields = struct.fields().get();
      return namesake(fields, key, true) != null
          || fields.values().stream().anyMatch(field -> isRival(field, key));
    }
    return isRival(value, key);
  }

  private static boolean isRival(Stored value, String key) {
    Stored.Shape shape = value.shape();
    boolean vector = shape != null && Math.min(shape.rows(), shape.columns()) <= 1;
    return isCandidate(value) && !(key.equals("A") ? vector : value.isScalar());
  }

  /** Beside anything larger, a scalar is not meant as A. */
  private static List<String> candidates(Map<String, Stored> scope, String key) {
    List<Map.Entry<String, Stored>> all =
        scope.entrySet().stream()
            .filter(entry -> scope.size() == 1 || isCandidate(entry.getValue()))
            .toList();
    boolean larger = key.equals("A") && all.stream().anyMatch(each -> !each.getValue().isScalar());
    return all.stream()
        .filter(entry -> !(larger && entry.getValue().isScalar()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private String adviceOn(String name) {
    String advice = Objects.requireNonNull(variables.get(name)).advice();
    return advice.isEmpty() ? "" : ". For %s, %s".formatted(name, advice);
  }

  private static boolean isCandidate(Stored value) {
    if (value instanceof Stored.Grid grid) {
      return grid.items().get().stream().anyMatch(item -> !(item instanceof Stored.Text));
    }
    return !(value instanceof Stored.Text);
  }

  private String listing() {
    List<String> entries = new ArrayList<>();
    variables.forEach(
        (name, value) -> {
          if (entries.size() <= MOST_LISTED) {
            Map<String, Stored> fields =
                value instanceof Stored.Struct struct ? struct.fields().get() : Map.of();
            fields.forEach(
                (field, inner) ->
                    entries.add("%s.%s (%s)".formatted(name, field, inner.description())));
            if (fields.isEmpty()) {
              entries.add("%s (%s)".formatted(name, value.description()));
            }
          }
        });
    if (entries.isEmpty()) {
      return "the file holds nothing";
    }
    return "the file holds "
        + entries.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
        + (entries.size() > MOST_LISTED ? " and more" : "");
  }

  private FileMatrix matrix(Choice chosen, String key) {
    Place where = new Place("%s, %s %s".formatted(place.source(), noun, chosen.path()), 0);
    Stored value = chosen.value();
    if (value instanceof Stored.Matrix matrix) {
      return matrix.read().apply(where);
    }
    if (value instanceof Stored.Grid grid) {
      return BlockGrid.assemble(grid, where);
    }
    throw refusal(chosen.path(), value, key);
  }

  private InputException refusal(String name, Stored value, String key) {
    return place.error(
        "%s needs a real matrix, but found %s (%s); %s"
            .formatted(
                key,
                name,
                value.description(),
                value.advice().isEmpty() ? listing() : value.advice()));
  }
}
