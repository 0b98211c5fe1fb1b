package io.ximax.studies;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The chain of s oscillators, whose aggregate matrix is so non-normal that eigensolvers fail. */
public final class Chain {
  private Chain() {}

  /** Writes a model file with its sparse matrix, and returns the model file. */
  public static Path write(Path folder, int count) throws IOException {
    List<String> entries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int q = 2 * i + 1;
      entries.add(q + " " + (q + 1) + " 1");
      entries.add((q + 1) + " " + q + " " + -(2 + i % 3));
      entries.add((q + 1) + " " + (q + 1) + (i % 2 == 0 ? " -0.4" : " -0.6"));
      if (i > 0) {
        entries.add((q + 1) + " " + (q - 2) + " 1");
        entries.add((q - 1) + " " + q + " 0.5");
      }
    }
    String name = "chain" + count;
    Files.writeString(
        folder.resolve(name + ".mtx"),
        "%%MatrixMarket matrix coordinate real general\n"
            + 2 * count
            + " "
            + 2 * count
            + " "
            + entries.size()
            + "\n"
            + String.join("\n", entries));
    return Files.writeString(
        folder.resolve(name + ".yaml"), "subsystems: " + count + " x 2\nA: " + name + ".mtx\n");
  }
}
