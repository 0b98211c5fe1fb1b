package io.ximax.studies.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Does a little of everything in a folder, for the launcher to archive the classes that it loads.
 */
final class WarmUp {
  private WarmUp() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    Files.writeString(folder.resolve("plant.csv"), "x,y\n-2,1\n1,-2\n");
    Path model =
        Files.writeString(folder.resolve("plant.yaml"), "subsystems: [1, 1]\nA: plant.csv\n");
    PrintWriter out = new PrintWriter(new StringWriter());
    Main.execute(new String[] {"analyze", model.toString()}, out, out, Terminal.ofThisProcess());
    Path tuned =
        Files.writeString(
            folder.resolve("tuned.yaml"),
            """
            subsystems: [1, 1, 1]
            A: [1 1 0; 1 -2 1; 0 1 -2]
            B: [1; 0; 0]
            K: {pattern: decentralized, limit: 5}
            """);
    Main.execute(
        new String[] {"optimize", tuned.toString(), "--out", folder.resolve("tuned").toString()},
        out,
        out);
    Path uncertain =
        Files.writeString(
            folder.resolve("uncertain.yaml"),
            """
            uncertain: {k: {nominal: 2, percent: 50}, d: {nominal: 1, percent: 20}}
            A: [0 1; -k -d*k]
            """);
    Main.execute(
        new String[] {
          "optimize", uncertain.toString(), "--out", folder.resolve("uncertain").toString()
        },
        out,
        out);
    Main.execute(new String[] {"analyze", "skylab-passive"}, out, out);
    Main.execute(
        new String[] {
          "optimize", "whirling-disk", "--json", "--out", folder.resolve("out").toString()
        },
        out,
        out);
  }
}
