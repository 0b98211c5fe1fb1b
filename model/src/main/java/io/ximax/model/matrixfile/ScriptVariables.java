package io.ximax.model.matrixfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The variables of a script at one of its statements, and the models that it has made so far. */
final class ScriptVariables {
  private final Map<String, Stored> variables = new LinkedHashMap<>();
  private final Map<Stored.Struct, StateSpace> models = new LinkedHashMap<>();
  private Stored.@Nullable Unreadable rest;

  Stored.Struct all() {
    return new Stored.Struct(() -> variables, rest);
  }

  List<StateSpace> models() {
    return List.copyOf(models.values());
  }

  boolean has(String name) {
    return variables.containsKey(name.split("\\.", 2)[0]);
  }

  /** The value of a variable or a field. A field of what is unknown is unknown too. */
  @Nullable Stored find(String name) {
    Stored value = all();
    for (String field : name.split("\\.", -1)) {
      if (value instanceof Stored.Struct struct) {
        value = struct.find(isModel(struct) ? StateSpace.property(field) : field);
      } else {
        return value instanceof Stored.Unreadable unknown ? unknown.withShape(null) : null;
      }
    }
    return value;
  }

  boolean isModel(@Nullable Stored value) {
    return value instanceof Stored.Struct struct && models.containsKey(struct);
  }

  Stored.Struct model(StateSpace model) {
    Stored.Struct struct = new Stored.Struct(model::parts);
    models.put(struct, model);
    return struct;
  }

  void set(String name, Stored value, Statement statement) {
    String[] path = name.split("\\.", 2);
    variables.put(
        path[0], path.length == 1 ? value : with(find(path[0]), path[1], value, statement));
  }

  /** A struct with one field changed. Structs are values, so a copy of it stays as it is. */
  Stored.Struct with(@Nullable Stored old, String name, Stored value, Statement statement) {
    Stored.Struct struct =
        old instanceof Stored.Struct same
            ? same
            : new Stored.Struct(
                Map::of, old instanceof Stored.Unreadable unknown ? unknown.withShape(null) : null);
    String[] path = name.split("\\.", 2);
    StateSpace model = models.remove(struct);
    String field = model == null ? path[0] : StateSpace.property(path[0]);
    Map<String, Stored> fields = new LinkedHashMap<>(struct.fields().get());
    fields.put(
        field, path.length == 1 ? value : with(struct.find(field), path[1], value, statement));
    if (model == null) {
      return new Stored.Struct(() -> fields, struct.rest());
    }
    return model(
        new StateSpace(field.matches("E|Ts") ? statement.quoted() : model.origin(), fields));
  }

  void remove(String name) {
    variables.remove(name);
  }

  void clear() {
    variables.clear();
    rest = null;
  }

  /** After this, any name may have any value. */
  void forget(Stored.Unreadable cause) {
    forgetValues(cause);
    rest = cause;
  }

  /** The same for the names that have a value. No other gets one. */
  void forgetValues(Stored.Unreadable cause) {
    variables.replaceAll((name, value) -> cause);
  }
}
