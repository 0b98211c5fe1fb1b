package io.ximax.studies.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.results.Json;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The streams of a command, and its {@code --json} option. */
final class Output {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--json", order = 99, description = "Print one JSON array instead of text.")
  private boolean json;

  boolean isJson() {
    return json;
  }

  Terminal terminal() {
    return ((Main) spec.commandLine().getCommandSpec().root().userObject()).terminal();
  }

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  /** Prints an array element by element, so that a large study is never held in memory. */
  void printJson(Stream<? extends JsonNode> elements) {
    String separator = "";
    out().print("[");
    for (Iterator<? extends JsonNode> rest = elements.iterator();
        rest.hasNext();
        separator = ", ") {
      out().print(separator);
      Json.write(rest.next(), out());
    }
    out().println("]");
  }
}
