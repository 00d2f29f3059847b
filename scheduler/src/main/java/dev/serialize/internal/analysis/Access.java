package dev.serialize.internal.analysis;

import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A read or write, as the race detector remembers it.
 *
 * @param site the program's line; for an access by the JDK's code, that of the call which led to it
 * @param inner where in the JDK such an access is; otherwise null
 */
record Access(
    Task task,
    int epoch,
    boolean write,
    Site site,
    @Nullable Site inner,
    List<Shadow> locks,
    long time) {}
