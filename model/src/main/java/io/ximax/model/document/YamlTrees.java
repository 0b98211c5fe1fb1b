package io.ximax.model.document;

import io.ximax.model.Limits;
import java.util.ArrayList;
import java.util.List;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Reads YAML text into a {@link Node} tree, without constructing any typed value. */
final class YamlTrees {
  private final String source;
  private int nodes;

  private YamlTrees(String source) {
    this.source = source;
  }

  static Node read(String text, String source) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Limits.DOCUMENT_BYTES);
    Resolver untyped =
        new Resolver() {
          @Override
          protected void addImplicitResolvers() {
            // Every scalar stays a string.
          }
        };
    try {
      var root =
          new Composer(new ParserImpl(new StreamReader(text), options), untyped, options)
              .getSingleNode();
      return root == null
          ? new Node.Scalar("", new Place(source, 0))
          : new YamlTrees(source).convert(root, 0);
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark() == null ? 0 : e.getProblemMark().getLine() + 1;
      throw new Place(source, line).error("not valid YAML: " + explain(e));
    } catch (YAMLException e) {
      throw new Place(source, 0).error("not valid YAML: " + e.getMessage());
    }
  }

  private static String explain(MarkedYAMLException e) {
    String problem = String.valueOf(e.getProblem());
    if (problem.contains("TAB")) {
      return "a tab is used for indentation; use spaces";
    }
    if (problem.contains("mapping values are not allowed")) {
      return "a ': ' stands where no key can start; check the indentation, or put the text in"
          + " quotes";
    }
    return e.getContext() == null || e.getContextMark() == null
        ? problem
        : problem
            + " ("
            + e.getContext()
            + " that starts on line "
            + (e.getContextMark().getLine() + 1)
            + ")";
  }

  private Node convert(org.yaml.snakeyaml.nodes.Node node, int depth) {
    Place place = new Place(source, node.getStartMark().getLine() + 1);
    Documents.checkDepth(depth, place);
    if (++nodes > Limits.DOCUMENT_BYTES / 4) {
      throw place.error(
          "the document has more than "
              + Limits.DOCUMENT_BYTES / 4
              + " values; move large matrices to files");
    }
    if (node.getNodeId() == NodeId.scalar) {
      ScalarNode scalar = (ScalarNode) node;
      boolean absent =
          scalar.isPlain() && (scalar.getValue().equals("~") || scalar.getValue().equals("null"));
      return new Node.Scalar(absent ? "" : scalar.getValue(), place);
    }
    if (node instanceof SequenceNode sequence) {
      List<Node> items = new ArrayList<>();
      for (var item : sequence.getValue()) {
        items.add(convert(item, depth + 1));
      }
      return new Node.Sequence(items, place);
    }
    List<Node.Entry> entries = new ArrayList<>();
    for (NodeTuple tuple : ((MappingNode) node).getValue()) {
      Node key = convert(tuple.getKeyNode(), depth + 1);
      entries.add(
          new Node.Entry(key.text("a key"), key.place(), convert(tuple.getValueNode(), depth + 1)));
    }
    return Documents.mapping(entries, place);
  }
}
