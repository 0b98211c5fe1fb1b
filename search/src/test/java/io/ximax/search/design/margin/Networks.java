package io.ximax.search.design.margin;

import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Networks of two-state oscillators, as model files. */
final class Networks {
  private final int count;
  private final Map<List<Integer>, Double> entries = new LinkedHashMap<>();

  Networks(int count, IntToDoubleFunction stiffness, IntToDoubleFunction damping) {
    this.count = count;
    for (int i = 0; i < count; i++) {
      add(2 * i, 2 * i + 1, 1);
      add(2 * i + 1, 2 * i, -stiffness.applyAsDouble(i));
      add(2 * i + 1, 2 * i + 1, -damping.applyAsDouble(i));
    }
  }

  static Networks unlinked(int count) {
    return new Networks(count, i -> 2 + i % 3, i -> 0.4 + 0.2 * (i % 2));
  }

  static Networks chain(int count) {
    Networks chain = unlinked(count);
    IntStream.range(1, count).forEach(i -> chain.link(i, i - 1, 1).link(i - 1, i, 0.5));
    return chain;
  }

  static Networks grid(int side) {
    Networks grid =
        new Networks(
            side * side, p -> 2 + (p / side + p % side) % 3, p -> 0.4 + 0.2 * (p / side % 2));
    for (int p = 0; p < side * side; p++) {
      for (int other : new int[] {p % side == 0 ? -1 : p - 1, p - side}) {
        if (other >= 0) {
          grid.link(p, other, 0.5).link(other, p, 0.5);
        }
      }
    }
    return grid;
  }

  /** A force on one subsystem from another's position. */
  Networks link(int into, int from, double size) {
    return add(2 * into + 1, 2 * from, size);
  }

  Networks add(int row, int column, double value) {
    entries.merge(List.of(row, column), value, Double::sum);
    return this;
  }

  /** The same with each state in another unit. */
  Networks rescaled(double[] units) {
    entries.replaceAll((place, value) -> value * units[place.get(1)] / units[place.get(0)]);
    return this;
  }

  /** Euler's steps of this length. */
  Networks sampled(double period) {
    entries.replaceAll((place, value) -> period * value);
    IntStream.range(0, 2 * count).forEach(i -> add(i, i, 1));
    return this;
  }

  Model compile(Path folder, String keys) throws IOException {
    return compile(folder, keys, 1);
  }

  /** With some oscillators in each subsystem. */
  Model compile(Path folder, String keys, int together) throws IOException {
    Files.writeString(
        folder.resolve("a.mtx"),
        "%%%%MatrixMarket matrix coordinate real general\n%s %s %s\n"
                .formatted(2 * count, 2 * count, entries.size())
            + entries.entrySet().stream()
                .map(
                    entry ->
                        "%s %s %s\n"
                            .formatted(
                                entry.getKey().get(0) + 1,
                                entry.getKey().get(1) + 1,
                                entry.getValue()))
                .collect(Collectors.joining()));
    return ModelFile.read(
            Files.writeString(
                folder.resolve("a.yaml"),
                "subsystems: %s x %s\nA: a.mtx\n%s"
                    .formatted(count / together, 2 * together, keys)))
        .compile();
  }
}
