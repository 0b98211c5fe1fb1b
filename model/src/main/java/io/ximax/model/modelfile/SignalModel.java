package io.ximax.model.modelfile;

import io.ximax.model.expression.Scope;
import io.ximax.model.signals.Equation;
import io.ximax.model.signals.FirstOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The signals of a model and their equations, as they are read. One thread's. */
final class SignalModel {
  private final Scope scope;
  private final List<String> names = new ArrayList<>();

  /** For each signal, the one that the user can list and that its states go with. */
  private final List<Integer> hosts = new ArrayList<>();

  private final List<Equation> equations = new ArrayList<>();

  SignalModel(Scope scope) {
    this.scope = scope;
  }

  /** Adds signals that the user can list, and returns the number of the first. */
  int add(List<String> own) {
    int first = names.size();
    own.forEach(name -> addFor(names.size(), name));
    return first;
  }

  /** Adds one whose states go with another signal, and returns its number. */
  int addFor(int host, String name) {
    hosts.add(host);
    names.add(name);
    return names.size() - 1;
  }

  void add(Equation equation) {
    equations.add(equation);
  }

  /** The names of one signal, or of several. */
  static List<String> numbered(String name, int count) {
    return count == 1
        ? List.of(name)
        : IntStream.rangeClosed(1, count).mapToObj(k -> name + k).toList();
  }

  String hostOf(int signal) {
    return names.get(hosts.get(signal));
  }

  /** The signals that the user can list. */
  List<String> listable() {
    return IntStream.range(0, names.size())
        .filter(k -> hosts.get(k) == k)
        .mapToObj(names::get)
        .toList();
  }

  FirstOrder firstOrder() {
    return FirstOrder.of(names, equations, scope);
  }
}
