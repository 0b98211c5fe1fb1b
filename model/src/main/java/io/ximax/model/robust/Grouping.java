package io.ximax.model.robust;

import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.structure.Components;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A split of the states into groups, each of which numbers its own from 0. */
final class Grouping {
  private final List<int[]> groups;
  private final int[] groupOf;
  private final int[] placeOf;

  Grouping(List<int[]> groups) {
    this.groups = groups;
    groupOf = new int[groups.stream().mapToInt(group -> group.length).sum()];
    placeOf = new int[groupOf.length];
    for (int g = 0; g < groups.size(); g++) {
      for (int k = 0; k < groups.get(g).length; k++) {
        groupOf[groups.get(g)[k]] = g;
        placeOf[groups.get(g)[k]] = k;
      }
    }
  }

  /**
   * The finest in which the inequality falls apart, for a W with blocks of some sizes. Channels
   * join no groups.
   */
  static Grouping finest(
      Subject subject, Uncertainty uncertainty, List<Channel> channels, int[] sizes) {
    Components components = new Components(subject.order());
    for (int i = 0, first = 0; i < sizes.length; first += sizes[i++]) {
      for (int k = 1; k < sizes[i]; k++) {
        components.join(first, first + k);
      }
    }
    if (!uncertainty.hasLinks()) {
      subject.pattern(uncertainty).forEach(components::join);
    }
    for (Channel channel : channels) {
      // The states that one entry of h, or of C x, touches do belong together.
      for (Stream<Triplets> side :
          List.of(
              channel.b().stream().map(Uncertainty.Term::matrix),
              Stream.of(channel.c().transposed()))) {
        Map<Integer, Integer> firstRows = new HashMap<>();
        side.flatMap(matrix -> matrix.entries().stream())
            .forEach(
                entry ->
                    components.join(
                        entry.row(),
                        firstRows.computeIfAbsent(entry.column(), key -> entry.row())));
      }
    }
    return new Grouping(components.groups());
  }

  List<int[]> groups() {
    return groups;
  }

  int groupOf(int state) {
    return groupOf[state];
  }

  int placeOf(int state) {
    return placeOf[state];
  }

  /**
   * The rows of a term, group by group. The columns of a square one are states too, and are
   * numbered likewise.
   */
  Map<Integer, Uncertainty.Term> split(Uncertainty.Term term, boolean square) {
    Map<Integer, List<Triplets.Entry>> entries = new TreeMap<>();
    for (Triplets.Entry entry : term.matrix().entries()) {
      entries
          .computeIfAbsent(groupOf[entry.row()], key -> new ArrayList<>())
          .add(entry.at(placeOf[entry.row()], square ? placeOf[entry.column()] : entry.column()));
    }
    Map<Integer, Uncertainty.Term> parts = new TreeMap<>();
    entries.forEach(
        (g, own) -> {
          int height = groups.get(g).length;
          parts.put(
              g,
              new Uncertainty.Term(
                  term.power(),
                  term.deviations(),
                  new Triplets(height, square ? height : term.matrix().width(), own)));
        });
    return parts;
  }
}
