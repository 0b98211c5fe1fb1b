package io.ximax.model.matrixfile;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import io.ximax.model.InputException;
import io.ximax.model.document.Place;
import io.ximax.work.Once;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** MAT files of version 7.3, which are HDF5 with the dimensions of every array reversed. */
final class Mat73Reader {
  private static final String REFERENCES = "#refs#";

  /** The bytes, the bits of the mantissa and the bias of the exponent. */
  private static final Set<List<Integer>> IEEE_FORMATS =
      Set.of(List.of(2, 10, 15), List.of(4, 23, 127), List.of(8, 52, 1023));

  private final HdfFile file;
  private final Place place;
  private final Supplier<Map<Long, io.jhdf.api.Node>> referenced = new Once<>(this::references);

  /** Cells can refer to one array many times, so the limit applies to all that is read. */
  private double unpacked;

  private Mat73Reader(HdfFile file, Place place) {
    this.file = file;
    this.place = place;
  }

  /** Makes a choice among the variables while the file is open. */
  static FileMatrix read(
      byte[] bytes, Place place, Function<Map<String, Stored>, FileMatrix> choice) {
    try (HdfFile file = HdfFile.fromBytes(bytes)) {
      return choice.apply(new Mat73Reader(file, place).members(file));
    } catch (UnsupportedHdfException e) {
      throw place.error(
          "the file uses a part of HDF5 that ximax cannot read (%s); save it again with '-v7'"
              .formatted(e.getMessage()));
    } catch (InputException | Damage e) {
      throw e;
    } catch (RuntimeException e) {
      throw new Damage(
          "its HDF5 structure is broken: "
              + Objects.requireNonNullElse(e.getMessage(), "it is cut short"));
    }
  }

  private Map<String, Stored> members(Group group) {
    Map<String, Stored> members = new TreeMap<>();
    group
        .getChildren()
        .forEach(
            (name, node) -> {
              if (!name.startsWith("#")) {
                members.put(name, variable(node));
              }
            });
    return members;
  }

  private Stored variable(io.jhdf.api.Node node) {
    if (node.isLink()) {
      return new Stored.Unreadable("link", "save the matrix itself");
    }
    String type =
        node.getAttribute("MATLAB_class") == null
            ? ""
            : String.valueOf(node.getAttribute("MATLAB_class").getData());
    if (type.equals("function_handle")) {
      return Stored.function();
    }
    if (node.getAttribute("MATLAB_object_decode") != null) {
      return Stored.object(node.getName(), type, Map::of);
    }
    if (node instanceof Group group) {
      return group.getAttribute("MATLAB_sparse") == null
          ? new Stored.Struct(() -> members(group))
          : sparse(group);
    }
    // Without a class, the order of its dimensions is not known. A struct array's fields have none.
    return type.isEmpty()
        ? new Stored.Unreadable("array without a MATLAB class", "save it as a variable of its own")
        : array((Dataset) node, type);
  }

  private Stored array(Dataset data, String type) {
    boolean empty = attribute(data, "MATLAB_empty") != 0;
    if (type.equals("char")) {
      return Stored.characters(
          data.isScalar() ? 1 : data.getDimensions()[data.getDimensions().length - 1],
          () -> empty ? "" : values(data).characters());
    }
    int[] reversed = data.getDimensions();
    long[] size = new long[Math.max(2, reversed.length)];
    Arrays.setAll(
        size, k -> empty ? 0 : k < reversed.length ? reversed[reversed.length - 1 - k] : 1);
    if (data.isCompound()) {
      return Stored.complex(size);
    }
    if (type.equals("cell") && size.length == 2) {
      return new Stored.Grid(
          (int) size[0], (int) size[1], () -> empty ? List.of() : items(values(data)));
    }
    return Stored.dense(
        size, where -> (empty ? Values.NONE : values(data)).dense(size[0], size[1], true, where));
  }

  private Stored sparse(Group group) {
    Dataset starts = (Dataset) group.getChild("jc");
    Dataset entries = (Dataset) group.getChild("data");
    if (entries != null && entries.isCompound()) {
      return Stored.complex();
    }
    long[] size = {attribute(group, "MATLAB_sparse"), starts.getSize() - 1};
    return Stored.array(
        size,
        0,
        where ->
            values(entries)
                .byColumns(
                    size[0],
                    size[1],
                    values(starts),
                    values((Dataset) group.getChild("ir")),
                    where));
  }

  private List<Stored> items(Values addresses) {
    List<Stored> items = new ArrayList<>();
    for (int k = 0; k < addresses.count(); k++) {
      io.jhdf.api.Node node = referenced.get().get((long) addresses.get(k));
      if (node == null) {
        throw new Damage("a cell refers to nothing");
      }
      // Each item costs memory of its own, whatever it refers to.
      charge(128);
      items.add(variable(node));
    }
    return items;
  }

  private Map<Long, io.jhdf.api.Node> references() {
    Map<Long, io.jhdf.api.Node> nodes = new HashMap<>();
    if (file.getChild(REFERENCES) instanceof Group group) {
      group.getChildren().values().stream()
          .filter(node -> !node.isLink())
          .forEach(node -> nodes.put(node.getAddress(), node));
    }
    return nodes;
  }

  private Values values(@Nullable Dataset data) {
    if (data == null || data.getSize() == 0) {
      return Values.NONE;
    }
    charge(8.0 * data.getSize());
    String type = elementType(data.getDataType());
    if (data instanceof ContiguousDataset && data.isEmpty()) {
      throw new UnsupportedHdfException("numbers that are in another file, or were never written");
    }
    ByteBuffer bytes =
        data instanceof ChunkedDatasetBase chunked
            ? new Hdf5Chunks(chunked, file.getHdfBackingStorage(), place).joined()
            : ((DatasetBase) data).getDataBuffer().slice();
    return Values.of(
        bytes.order(
            data.getDataType() instanceof OrderedDataType ordered
                ? ordered.getByteOrder()
                : ByteOrder.LITTLE_ENDIAN),
        type);
  }

  /** HDF5 can lay out the bits of a number in any way, and only the usual ones are read. */
  private static String elementType(DataType type) {
    int bytes = type.getSize();
    if (type instanceof FloatingPoint real
        && real.getBitPrecision() == 8 * bytes
        && IEEE_FORMATS.contains(
            List.of(bytes, (int) real.getMantissaSize(), real.getExponentBias()))) {
      return "f" + bytes;
    }
    if (type instanceof FixedPoint whole && whole.getBitPrecision() == 8 * bytes && bytes <= 8) {
      return (whole.isSigned() ? "i" : "u") + bytes;
    }
    if (type instanceof Reference && bytes <= 8) {
      return "u" + bytes;
    }
    throw new UnsupportedHdfException("numbers of an unusual type");
  }

  private void charge(double bytes) {
    unpacked += bytes;
    Sizes.checkBytes(unpacked, place);
  }

  /** The number that an attribute holds, alone or as an array of one. It is 0 if it is absent. */
  private static long attribute(io.jhdf.api.Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    Object value = attribute == null ? 0 : attribute.getData();
    return ((Number) (value instanceof Number ? value : Array.get(value, 0))).longValue();
  }
}
