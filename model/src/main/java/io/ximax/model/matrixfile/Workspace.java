package io.ximax.model.matrixfile;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The variables of a file, or the sheets of a workbook, and the choice of one among them. */
final class Workspace {
  private static final int MOST_LISTED = 30;
  private static final List<String> SAMPLE_TIMES = List.of("Ts", "ts", "dt", "tsam");
  private static final List<String> STATE_NAMES =
      List.of("StateName", "stname", "states", "stateNames", "state_names");

  private final Map<String, Stored> variables;
  private final Place place;

  /** "variable" or "sheet": the key by which the user chooses. */
  private final String noun;

  Workspace(Map<String, Stored> variables, String noun, Place place) {
    this.variables = variables;
    this.noun = noun;
    this.place = place;
  }

  /** Reads what the user named, or else what is named like the key, or else the only candidate. */
  FileMatrix read(String key, @Nullable String named) {
    String name = named != null ? named : defaultName(key);
    Map<String, Stored> scope = variables;
    String rest = name;
    while (!scope.containsKey(rest)) {
      int dot = rest.indexOf('.');
      Stored outer = dot < 0 ? null : scope.get(rest.substring(0, dot));
      if (outer instanceof Stored.Unreadable) {
        throw refusal(name.substring(0, name.length() - rest.length() + dot), outer, key);
      }
      if (!(outer instanceof Stored.Struct struct)) {
        throw place.error("there is no %s %s; %s".formatted(noun, Names.quote(name), listing()));
      }
      scope = struct.fields().get();
      rest = rest.substring(dot + 1);
    }
    Stored chosen = Objects.requireNonNull(scope.get(rest));
    if (chosen instanceof Stored.Struct struct && struct.fields().get().containsKey(key)) {
      return read(key, name + "." + key);
    }
    FileMatrix matrix = matrix(name, chosen, key);
    // A script's fields are stored under their whole names.
    String own = rest.substring(rest.lastIndexOf('.') + 1);
    String fields = rest.substring(0, rest.length() - own.length());
    Map<String, Stored> around = scope;
    Function<String, @Nullable Stored> sibling = other -> around.get(fields + other);
    return withStateNames(matrix, key, sibling)
        .beside(neighbours(sibling, name.substring(0, name.length() - own.length()), own))
        .with(
            Note.Code.VARIABLE_READ.note("%s is the %s %s of %s", key, noun, name, place.source()));
  }

  private String defaultName(String key) {
    Stored namesake = variables.get(key);
    if (namesake != null && !(namesake instanceof Stored.Text)) {
      return key;
    }
    List<String> candidates =
        variables.entrySet().stream()
            .filter(entry -> variables.size() == 1 || isCandidate(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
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

  private String adviceOn(String name) {
    return variables.get(name) instanceof Stored.Unreadable unreadable
        ? ". For %s, %s".formatted(name, unreadable.advice())
        : "";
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

  private FileMatrix matrix(String name, Stored value, String key) {
    Place where = new Place("%s, %s %s".formatted(place.source(), noun, name), 0);
    if (value instanceof Stored.Matrix matrix) {
      return matrix.read().apply(where);
    }
    if (value instanceof Stored.Grid grid) {
      return BlockGrid.assemble(grid, where);
    }
    throw refusal(name, value, key);
  }

  private InputException refusal(String name, Stored value, String key) {
    return place.error(
        "%s needs a real matrix, but found %s (%s); %s"
            .formatted(
                key,
                name,
                value.description(),
                value instanceof Stored.Unreadable unreadable ? unreadable.advice() : listing()));
  }

  /** A struct made from a state-space object keeps the names of its states, and so may a user. */
  private static FileMatrix withStateNames(
      FileMatrix matrix, String key, Function<String, @Nullable Stored> sibling) {
    List<String> names =
        STATE_NAMES.stream()
            .map(name -> texts(sibling.apply(name)))
            .filter(list -> !list.isEmpty() && !list.contains(""))
            .findFirst()
            .orElse(List.of());
    List<Labels> labels = List.of(Labels.certain(names));
    return matrix.labelled(
        key.matches("[AEB]") && names.size() == matrix.values().rows()
            ? labels
            : matrix.rowLabels(),
        key.matches("[AECK]") && names.size() == matrix.values().columns()
            ? labels
            : matrix.columnLabels());
  }

  private static List<String> texts(@Nullable Stored stored) {
    List<Stored> items =
        stored instanceof Stored.Grid grid
            ? grid.items().get()
            : Stream.ofNullable(stored).toList();
    return items.stream()
        .flatMap(
            item -> item instanceof Stored.Text text ? text.lines().get().stream() : Stream.of(""))
        .toList();
  }

  /** The variables beside the chosen one that would make it part of another system. */
  private Map<FileMatrix.Neighbour, FileMatrix.Variable> neighbours(
      Function<String, @Nullable Stored> sibling, String prefix, String chosen) {
    Map<FileMatrix.Neighbour, FileMatrix.Variable> found =
        new EnumMap<>(FileMatrix.Neighbour.class);
    Map<String, FileMatrix.Neighbour> roles = new LinkedHashMap<>();
    roles.put(chosen.equals("a") ? "e" : "E", FileMatrix.Neighbour.MASS_MATRIX);
    roles.put(chosen.equals("a") ? "d" : "D", FileMatrix.Neighbour.FEEDTHROUGH);
    SAMPLE_TIMES.forEach(name -> roles.put(name, FileMatrix.Neighbour.SAMPLE_TIME));
    roles.forEach(
        (name, role) -> {
          if (!name.equals(chosen)
              && sibling.apply(name) instanceof Stored.Matrix matrix
              && !matrix.empty()) {
            Supplier<FileMatrix> content = content(matrix);
            if (isNonzero(content)) {
              found.put(
                  role,
                  new FileMatrix.Variable(
                      "%s in %s".formatted(prefix + name, place.source()), content));
            }
          }
        });
    return found;
  }

  /** Reads a variable while its file is open, and keeps any refusal for whoever needs its value. */
  private Supplier<FileMatrix> content(Stored.Matrix matrix) {
    try {
      FileMatrix content = matrix.read().apply(place);
      return () -> content;
    } catch (InputException unreadable) {
      return () -> {
        throw unreadable;
      };
    }
  }

  private static boolean isNonzero(Supplier<FileMatrix> content) {
    try {
      return content.get().values().nonzeros() > 0;
    } catch (InputException unreadable) {
      return true;
    }
  }
}
