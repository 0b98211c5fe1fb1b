package io.ximax.model.matrixfile;

import io.jhdf.Constants;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ExtensibleArrayIndex;
import io.jhdf.dataset.chunked.indexing.FixedArrayIndex;
import io.jhdf.dataset.chunked.indexing.ImplicitChunkIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import io.ximax.model.document.Place;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Puts an HDF5 array together from its chunks. jHDF only lists them: by itself it misplaces those
 * of an array that may grow, and takes those that were never written for zeros.
 */
final class Hdf5Chunks {
  /** Chunks reach past the edges of their array, by less than its own size along each side. */
  private static final int MOST_PADDING = 4;

  private static final int SINGLE_CHUNK = 1;
  private static final int IMPLICIT = 2;
  private static final int FIXED_ARRAY = 3;
  private static final int EXTENSIBLE_ARRAY = 4;

  private final ChunkedDatasetBase data;
  private final HdfBackingStorage storage;
  private final int[] size;
  private final int[] chunkSize;
  private final int width;
  private final int chunkBytes;
  private final long count;

  /** The caller has held the array's own size to the limit. */
  Hdf5Chunks(ChunkedDatasetBase data, HdfBackingStorage storage, Place place) {
    this.data = data;
    this.storage = storage;
    size = data.getDimensions();
    chunkSize = data.getChunkDimensions();
    width = data.getDataType().getSize();
    Damage.unless(
        size.length == chunkSize.length && Arrays.stream(chunkSize).allMatch(length -> length > 0),
        "its chunks have no valid size");
    double bytes = Arrays.stream(chunkSize).asDoubleStream().reduce(width, (a, b) -> a * b);
    count = IntStream.range(0, size.length).mapToLong(this::along).reduce(1, (a, b) -> a * b);
    Sizes.checkBytes(Math.max(bytes, bytes * count / MOST_PADDING), place);
    chunkBytes = (int) bytes;
  }

  private long along(int dimension) {
    return (size[dimension] - 1L) / chunkSize[dimension] + 1;
  }

  /** The bytes of the array, with the last index running fastest. */
  ByteBuffer joined() {
    Hdf5Filters filters = new Hdf5Filters(data.getHeader(), chunkBytes);
    DataLayoutMessage layout = data.getHeader().getMessageOfType(DataLayoutMessage.class);
    // This layout may leave the chunks at the edges unfiltered, by a flag that jHDF drops.
    if (layout instanceof ChunkedDataLayoutMessageV4
        && filters.onlyShuffle()
        && count * chunkBytes > data.getSizeInBytes()) {
      throw new UnsupportedHdfException("chunks that are shuffled and not compressed");
    }
    boolean swapped = isSwapped(layout);
    byte[] whole = new byte[(int) data.getSizeInBytes()];
    Set<Long> written = new HashSet<>();
    for (Chunk chunk : chunks(layout, swapped)) {
      int[] corner = swapped ? reversed(chunk.getChunkOffset()) : chunk.getChunkOffset();
      if (chunk.getAddress() != Constants.UNDEFINED_ADDRESS
          && IntStream.range(0, size.length).allMatch(d -> corner[d] < size[d])) {
        Damage.unless(written.add(number(corner)), "two chunks have one place");
        byte[] content =
            filters.decoded(
                storage.map(chunk.getAddress(), chunk.getSize()), chunk.getFilterMask());
        copy(content, whole, corner, 0, 0, 0);
      }
    }
    if (written.size() < count
        && data.getFillValue() instanceof Number fill
        && fill.doubleValue() != 0) {
      throw new UnsupportedHdfException("a fill value for chunks that were never written");
    }
    return ByteBuffer.wrap(whole);
  }

  private long number(int[] corner) {
    long number = 0;
    for (int d = 0; d < size.length; d++) {
      Damage.unless(corner[d] >= 0 && corner[d] % chunkSize[d] == 0, "a chunk is out of place");
      number = number * along(d) + corner[d] / chunkSize[d];
    }
    return number;
  }

  private void copy(byte[] chunk, byte[] whole, int[] corner, int dimension, int from, int to) {
    int length = Math.min(chunkSize[dimension], size[dimension] - corner[dimension]);
    int source = from * chunkSize[dimension];
    int target = to * size[dimension] + corner[dimension];
    if (dimension == size.length - 1) {
      System.arraycopy(chunk, source * width, whole, target * width, length * width);
      return;
    }
    for (int k = 0; k < length; k++) {
      copy(chunk, whole, corner, dimension + 1, source + k, target + k);
    }
  }

  /** An extensible array counts its chunks with the unlimited dimension as the slowest. */
  private boolean isSwapped(DataLayoutMessage layout) {
    return layout instanceof ChunkedDataLayoutMessageV4 newer
        && newer.getIndexingType() == EXTENSIBLE_ARRAY
        && size.length == 2
        && data.getMaxSize()[1] < 0;
  }

  private Collection<Chunk> chunks(DataLayoutMessage layout, boolean swapped) {
    if (layout instanceof ChunkedDataLayoutMessage older) {
      return older.getBTreeAddress() == Constants.UNDEFINED_ADDRESS
          ? List.of()
          : BTreeV1.createDataBTree(storage, older.getBTreeAddress(), size.length).getChunks();
    }
    ChunkedDataLayoutMessageV4 newer = (ChunkedDataLayoutMessageV4) layout;
    long address = newer.getAddress();
    if (address == Constants.UNDEFINED_ADDRESS) {
      return List.of();
    }
    DatasetInfo present = new DatasetInfo(chunkBytes, size, chunkSize);
    return switch (newer.getIndexingType()) {
      case SINGLE_CHUNK -> new SingleChunkIndex(newer, present).getAllChunks();
      case IMPLICIT -> new ImplicitChunkIndex(address, fullyGrown()).getAllChunks();
      case FIXED_ARRAY -> new FixedArrayIndex(storage, address, fullyGrown()).getAllChunks();
      case EXTENSIBLE_ARRAY -> extensible(address, swapped);
      default -> new BTreeIndex(storage, address, present).getAllChunks();
    };
  }

  /** An index of fixed size has a place for every chunk that the array could come to have. */
  private DatasetInfo fullyGrown() {
    long[] most = data.getMaxSize();
    double places =
        IntStream.range(0, size.length)
            .mapToDouble(d -> Math.ceil((double) most[d] / chunkSize[d]))
            .reduce(1, (a, b) -> a * b);
    if (places > storage.size()) {
      throw new UnsupportedHdfException("a chunk index that is larger than its file");
    }
    return new DatasetInfo(
        chunkBytes, Arrays.stream(most).mapToInt(Math::toIntExact).toArray(), chunkSize);
  }

  /** jHDF numbers these chunks as it meets them, which is right only if the index has no gap. */
  private Collection<Chunk> extensible(long address, boolean swapped) {
    long[] most = data.getMaxSize();
    DatasetInfo order =
        swapped
            ? new DatasetInfo(chunkBytes, reversed(size), reversed(chunkSize))
            : new DatasetInfo(chunkBytes, size, chunkSize);
    Collection<Chunk> chunks;
    try {
      chunks = new ExtensibleArrayIndex(storage, address, order).getAllChunks();
    } catch (HdfException | ArithmeticException lostAtAGap) {
      throw new UnsupportedHdfException("an extensible chunk index with gaps, or a broken one");
    }
    if (chunks.size() != count
        || size.length > 2
        || IntStream.range(0, size.length).anyMatch(d -> most[d] > along(d) * chunkSize[d])) {
      throw new UnsupportedHdfException("an extensible chunk index with gaps");
    }
    return chunks;
  }

  private static int[] reversed(int[] pair) {
    return new int[] {pair[1], pair[0]};
  }
}
