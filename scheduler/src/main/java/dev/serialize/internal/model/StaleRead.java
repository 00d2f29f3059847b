package dev.serialize.internal.model;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A read that has returned an older write than the newest.
 *
 * @param location the field or element, as a person knows it
 * @param writer who made the newest write, which the read has missed
 * @param isKept whether the thread goes on using the old value without reading it again
 * @param flag a read by which the thread had seen a later write of the writer's with no order; or
 *     null
 * @param others where else the run had stale reads
 */
public record StaleRead(
    Task reader,
    Site read,
    String location,
    Task writer,
    Site write,
    boolean isKept,
    @Nullable Site flag,
    List<Site> others) {
  public StaleRead among(Collection<Site> all) {
    return new StaleRead(
        reader,
        read,
        location,
        writer,
        write,
        isKept,
        flag,
        all.stream().filter(site -> site != read).toList());
  }
}
