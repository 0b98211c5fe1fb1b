package io.ximax.model.matrixfile;

import io.ximax.model.InputException;
import io.ximax.model.document.Place;
import io.ximax.model.document.PlacedException;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a file holds around the matrix that was chosen from it, whatever its format. */
final class Surroundings {
  /** Each struct has to be unpacked to be looked into. */
  private static final int MOST_STRUCTS = 30;

  /** A variable by its whole name, or a part of a model by the model's origin. */
  record Item(String name, Stored value) {
    String ownName() {
      return name.substring(name.lastIndexOf('.') + 1);
    }
  }

  /** The matrix that an item holds, or else why it cannot be read. */
  record Reading(Item item, @Nullable FileMatrix matrix, String problem) {
    Stored.@Nullable Shape shape() {
      return matrix == null
          ? item.value().shape()
          : new Stored.Shape(matrix.values().rows(), matrix.values().columns());
    }
  }

  private final Contents contents;
  private final Workspace.Choice chosen;
  private final String key;
  private final FileMatrix matrix;
  private final Place place;
  private final Map<String, Stored> siblings;
  private final Supplier<List<Item>> further = new Once<>(this::allFurther);
  private final Supplier<List<StateSpace>> models = new Once<>(this::allModels);
  private final Supplier<List<StateSpace>> ownModels =
      new Once<>(() -> models().stream().filter(this::isOwn).toList());

  Surroundings(
      Contents contents, Workspace.Choice chosen, String key, FileMatrix matrix, Place place) {
    this.contents = contents;
    this.chosen = chosen;
    this.key = key;
    this.matrix = matrix;
    this.place = place;
    siblings = chosen.scope().fields().get();
  }

  static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "").replace(" ", "");
  }

  FileMatrix matrix() {
    return matrix;
  }

  /** The matrix's name within its struct or its file. */
  String ownName() {
    return chosen.name();
  }

  /** The same with the structs that hold it. */
  String path() {
    return chosen.path();
  }

  boolean isField() {
    return !chosen.prefix().isEmpty();
  }

  boolean has(String name) {
    return beside(name).isPresent();
  }

  /** A variable in the same struct as the matrix, or with it at the top of the file. */
  Optional<Item> beside(String name) {
    return Optional.ofNullable(name.equals(chosen.name()) ? null : siblings.get(name))
        .map(value -> new Item(chosen.prefix() + name, value));
  }

  List<Item> beside(Predicate<String> names) {
    return siblings.keySet().stream().filter(names).flatMap(name -> beside(name).stream()).toList();
  }

  /** The variable of a name that a script may have set without showing it. */
  Optional<Item> hidden(String name) {
    return Optional.ofNullable(chosen.scope().rest())
        .map(value -> new Item(chosen.prefix() + name, value));
  }

  /**
   * Variables at the top of the file or in its other structs at any depth, unless those are other
   * systems.
   */
  List<Item> further(Predicate<String> names) {
    return further.get().stream().filter(item -> names.test(item.ownName())).toList();
  }

  /** Whether a variable of this name would bear on a system beside it. */
  static boolean describesASystem(String name) {
    return name.equals("E") || SampleTime.isName(name) || StateNames.isName(name);
  }

  private List<Item> allFurther() {
    List<Item> found = new ArrayList<>();
    List<Item> structs = new ArrayList<>(List.of(new Item("", contents.variables())));
    for (int k = 0; k < Math.min(structs.size(), MOST_STRUCTS + 1); k++) {
      String prefix = structs.get(k).name();
      Map<String, Stored> fields =
          structs.get(k).value() instanceof Stored.Struct struct
              ? opened(struct.fields())
              : Map.of();
      String own = k == 0 ? null : Workspace.namesake(fields, key, true);
      boolean isOwn = prefix.equals(chosen.prefix());
      if (isOwn || own == null || isSame(new Item(own, Objects.requireNonNull(fields.get(own))))) {
        fields.forEach(
            (name, value) -> {
              if (value instanceof Stored.Struct) {
                structs.add(new Item(prefix + name + ".", value));
              }
              if (!isOwn && describesASystem(name)) {
                found.add(new Item(prefix + name, value));
              }
            });
      }
    }
    return found;
  }

  /**
   * A struct of logs may be past the limit or broken, which must not keep a matrix from being read.
   */
  private static Map<String, Stored> opened(Supplier<Map<String, Stored>> fields) {
    try {
      return fields.get();
    } catch (InputException | Damage unreadable) {
      return Map.of();
    }
  }

  List<StateSpace> models() {
    return models.get();
  }

  /** The models that are made of this very matrix. */
  List<StateSpace> ownModels() {
    return ownModels.get();
  }

  private List<StateSpace> allModels() {
    Stream<StateSpace> saved =
        siblings.entrySet().stream()
            .flatMap(
                variable ->
                    variable.getValue() instanceof Stored.LtiObject object
                        ? Stream.of(
                            StateSpace.of(
                                chosen.prefix() + variable.getKey(), opened(object.properties())))
                        : Stream.empty());
    return Stream.concat(contents.models().stream(), saved).toList();
  }

  private boolean isOwn(StateSpace model) {
    return model.part(key).filter(this::isSame).isPresent();
  }

  private boolean isSame(Item item) {
    FileMatrix other = read(item).matrix();
    return other != null && other.values().sameAs(matrix.values());
  }

  Optional<Statement> definition(Item item) {
    return Optional.ofNullable(contents.definitions().get(item.name()));
  }

  /** The statement that defines the matrix, and those that define what that is computed from. */
  Stream<Statement> ownSources() {
    Set<String> seen = new HashSet<>(Set.of(chosen.path()));
    List<String> names = new ArrayList<>(seen);
    List<Statement> sources = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      Statement made = contents.definitions().get(names.get(k));
      if (made != null) {
        sources.add(made);
        made.rightSide().names().filter(seen::add).forEach(names::add);
      }
    }
    return sources.stream();
  }

  /** The statements that use a variable, and whose results are scalars or are not known. */
  Stream<Statement> uses(Item item) {
    return Stream.concat(
        usesOf(item.name()),
        contents.definitions().entrySet().stream()
            .filter(made -> made.getValue().uses(item.name()) && !SampleTime.isName(made.getKey()))
            .filter(
                made ->
                    contents.variables().find(made.getKey()) instanceof Stored.Matrix value
                        && value.isScalar())
            .map(Map.Entry::getValue)
            .sorted(Comparator.comparingInt(Statement::line)));
  }

  /** The first statement of a script that holds some words. */
  Optional<Statement> saying(Pattern words) {
    return Stream.concat(contents.definitions().values().stream(), contents.unfollowed().stream())
        .filter(own -> words.matcher(own.quoted()).find() || words.matcher(own.code()).find())
        .min(Comparator.comparingInt(Statement::line));
  }

  Stream<Statement> ownUses() {
    return usesOf(chosen.path());
  }

  /** The statements that make a model of something that is computed from the matrix. */
  Stream<Statement> derivedModels() {
    Set<String> origins = models().stream().map(StateSpace::origin).collect(Collectors.toSet());
    return Stream.concat(contents.definitions().values().stream(), contents.unfollowed().stream())
        .filter(made -> made.uses(chosen.path()) && origins.contains(made.quoted()))
        .sorted(Comparator.comparingInt(Statement::line));
  }

  private Stream<Statement> usesOf(String name) {
    Statement definition = contents.definitions().get(name);
    return contents.unfollowed().stream()
        .filter(use -> definition == null || use.line() >= definition.line())
        .filter(use -> !use.equals(definition) && use.mentions(name));
  }

  Reading read(Item item) {
    try {
      if (item.value() instanceof Stored.Matrix stored) {
        return new Reading(item, stored.read().apply(place), "");
      }
      if (item.value() instanceof Stored.Grid grid) {
        return new Reading(item, BlockGrid.assemble(grid, place), "");
      }
    } catch (PlacedException e) {
      return new Reading(item, null, e.problem());
    }
    String description = item.value().description();
    return new Reading(
        item,
        null,
        Stream.of(
                description.equals(Stored.UNKNOWN) ? "" : "it is " + description,
                item.value().advice())
            .filter(clause -> !clause.isEmpty())
            .collect(Collectors.joining("; ")));
  }

  /** As in "Ts in plant.mat". */
  String describe(String name) {
    return name + " in " + place.source();
  }

  Neighbour taken(Reading reading, Neighbour.Standing standing) {
    return new Neighbour(
        describe(reading.item().name()), standing, "", Objects.requireNonNull(reading.matrix()));
  }

  Neighbour left(String name, Neighbour.Standing standing, String reason) {
    return new Neighbour(describe(name), standing, reason, null);
  }
}
