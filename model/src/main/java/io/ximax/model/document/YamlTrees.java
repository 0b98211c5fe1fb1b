package io.ximax.model.document;

import io.ximax.model.Limits;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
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
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Reads YAML text into a {@link Node} tree, without constructing any typed value. */
final class YamlTrees {
  /** What the least value counts for, against the limit on a document with its aliases expanded. */
  private static final int NODE_BYTES = 4;

  private static final Pattern MATRIX_KEY = Pattern.compile("(?i)[AEBKC]");

  private final String source;
  private final Supplier<int[]> characters;
  private long expanded;

  private YamlTrees(String text, String source) {
    this.source = source;
    characters = new Once<>(() -> text.codePoints().toArray());
  }

  static Node read(String text, String source) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Limits.DOCUMENT_BYTES);
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    try {
      try {
        return compose(text, options, source);
      } catch (MarkedYAMLException e) {
        return compose(YamlText.mended(text, options, source), options, source);
      }
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark() == null ? 0 : e.getProblemMark().getLine() + 1;
      throw new Place(source, line).error("not valid YAML: " + explain(e));
    } catch (ReaderException e) {
      String before = text.substring(0, text.indexOf(e.getCodePoint()) + 1);
      throw new Place(source, (int) before.lines().count())
          .error(
              "not valid YAML: this line holds the invisible character U+%04X; remove it"
                  .formatted(e.getCodePoint()));
    } catch (YAMLException e) {
      throw new Place(source, 0).error("not valid YAML: " + e.getMessage());
    }
  }

  private static Node compose(String text, LoaderOptions options, String source) {
    Resolver untyped =
        new Resolver() {
          @Override
          protected void addImplicitResolvers() {
            // Every scalar stays a string.
          }
        };
    var root =
        new Composer(new ParserImpl(new StreamReader(text), options), untyped, options)
            .getSingleNode();
    return root == null
        ? new Node.Scalar("", new Place(source, 0))
        : new YamlTrees(text, source).convert(root, 0);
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
    expanded +=
        node instanceof ScalarNode scalar
            ? Math.max(NODE_BYTES, scalar.getValue().length())
            : NODE_BYTES;
    if (expanded > Limits.DOCUMENT_BYTES) {
      throw place.error(
          "with its aliases expanded, the document is above the limit of %s MB or %s values; move large matrices to files"
              .formatted(Limits.DOCUMENT_BYTES >> 20, Limits.DOCUMENT_BYTES / NODE_BYTES));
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
    return mapping((MappingNode) node, place, depth);
  }

  /** A mapping's own keys win over merged ones, and an earlier merge over a later. */
  private Node mapping(MappingNode mapping, Place place, int depth) {
    List<Node.Entry> entries = new ArrayList<>();
    Set<String> keys = new HashSet<>();
    for (NodeTuple tuple : mapping.getValue()) {
      if (tuple.getKeyNode() instanceof ScalarNode key) {
        keys.add(key.getValue().strip());
      }
    }
    for (NodeTuple tuple : mapping.getValue()) {
      Node key = convert(tuple.getKeyNode(), depth + 1);
      String name = key.text("a key");
      Node value = convert(tuple.getValueNode(), depth + 1);
      boolean plain = tuple.getKeyNode() instanceof ScalarNode scalar && scalar.isPlain();
      if (plain && name.equals("<<")) {
        for (Node merged : value.asList()) {
          merged.asMapping("what '<<' merges").entries().stream()
              .filter(entry -> keys.add(entry.key()))
              .forEach(entries::add);
        }
      } else if (plain && name.contains(":") && value.isBlank()) {
        throw key.error(
            "%s needs a space after its colon, as in %s"
                .formatted(Names.quote(name), Names.quote(name.replaceFirst(":", ": "))));
      } else {
        entries.add(
            new Node.Entry(
                name,
                key.place(),
                MATRIX_KEY.matcher(name).matches()
                    ? withLineEnds(tuple.getValueNode(), value)
                    : value));
      }
    }
    return Documents.mapping(entries, place);
  }

  /**
   * YAML folds the line ends within an item into spaces, but in a MATLAB literal they end a row.
   */
  private Node withLineEnds(org.yaml.snakeyaml.nodes.Node written, Node value) {
    if (written instanceof ScalarNode scalar
        && scalar.isPlain()
        && scalar.getEndMark().getLine() > scalar.getStartMark().getLine()) {
      int start = scalar.getStartMark().getIndex();
      return new Node.Scalar(
          new String(characters.get(), start, scalar.getEndMark().getIndex() - start),
          value.place());
    }
    if (!(written instanceof SequenceNode sequence)
        || sequence.getFlowStyle() != DumperOptions.FlowStyle.FLOW) {
      return value;
    }
    List<Node> items = new ArrayList<>(value.asList());
    for (int k = 0; k < items.size(); k++) {
      if (sequence.getValue().get(k) instanceof ScalarNode item) {
        items.set(k, withLineEnds(item, items.get(k)));
      }
    }
    return new Node.Sequence(items, value.place());
  }
}
