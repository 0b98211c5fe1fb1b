package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** A ZIP file, which is what NumPy's archives and workbooks are. */
final class Archive {
  private final org.apache.commons.compress.archivers.zip.ZipFile zip;
  private final Place place;
  private final Map<String, ZipArchiveEntry> entries = new LinkedHashMap<>();

  /** It lies in memory, and needs no closing. */
  Archive(byte[] bytes, Place place) {
    this.place = place;
    try {
      zip =
          org.apache.commons.compress.archivers.zip.ZipFile.builder()
              .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
              .get();
    } catch (IOException | RuntimeException e) {
      throw new Damage(
          "its list of contents is missing or broken, as in an archive that is cut short");
    }
    Collections.list(zip.getEntries()).forEach(entry -> entries.put(entry.getName(), entry));
  }

  Set<String> names() {
    return entries.keySet();
  }

  /** The size that the archive states for an entry. No more than that is ever unpacked. */
  long size(String name) {
    return entry(name).getSize();
  }

  byte[] beginning(String name, int length) {
    ZipArchiveEntry entry = entry(name);
    if (!zip.canReadEntryData(entry)) {
      throw place.error(
          name
              + " is encrypted, or packed by a method that ximax cannot read; save the file without"
              + " that");
    }
    try (InputStream in = zip.getInputStream(entry)) {
      return in.readNBytes(length);
    } catch (IOException | RuntimeException | NoClassDefFoundError e) {
      throw new Damage(name + " cannot be decompressed");
    }
  }

  /** A whole entry, held to the size limit and to its checksum. */
  byte[] content(String name) {
    Sizes.checkBytes((double) size(name), place);
    byte[] content = beginning(name, (int) Math.max(0, size(name)) + 1);
    java.util.zip.CRC32 checksum = new java.util.zip.CRC32();
    checksum.update(content);
    Damage.unless(
        content.length == size(name) && checksum.getValue() == entry(name).getCrc(),
        name + " does not match its checksum");
    return content;
  }

  private ZipArchiveEntry entry(String name) {
    ZipArchiveEntry entry = entries.get(name);
    if (entry == null) {
      throw new Damage(name + " is missing from it");
    }
    return entry;
  }
}
