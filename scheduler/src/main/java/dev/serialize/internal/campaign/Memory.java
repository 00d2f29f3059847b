package dev.serialize.internal.campaign;

import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.guide.LearntFile;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Under the option {@code resume}, keeps what a search has learnt in the output folder. */
final class Memory {
  /** A search that is killed loses about so much. */
  private static final long SAVE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final Campaign campaign;
  private final @Nullable Path file;
  private final String search;
  private Limit untilSave = Limit.ofTime(SAVE_NANOS);

  Memory(Campaign campaign) {
    this.campaign = campaign;
    Options options = campaign.options;
    // A search of one run is a replay of its seed.
    file =
        options.flag(Option.RESUME) && !options.is(Option.RUNS, "1")
            ? campaign.fileOfSearch(LearntFile.ENDING)
            : null;
    search =
        options.ofRun().without(Option.SEED)
            + " on JDK "
            + Runtime.version().feature()
            + ": "
            + (campaign.workers.areNewJvms() ? String.join(" ", campaign.workers.command()) : "");
  }

  /** What the file holds, if it is whole and about this program; otherwise nothing. */
  Learnt recall() throws IOException, InterruptedException {
    if (file == null || !Files.exists(file)) {
      return new Learnt();
    }
    Learnt learnt;
    try {
      learnt = TextFiles.parse(file, text -> LearntFile.parse(text, search));
    } catch (UsageException e) {
      return ignore(String.valueOf(e.getMessage()));
    }
    Request request = new Request(Request.Job.CHECKSUMS, 0);
    request.classes = List.copyOf(learnt.classes.keySet());
    Worker worker = campaign.startWorker();
    Reply reply = worker.ask(request);
    campaign.workers.dismiss(worker);
    for (String name : request.classes) {
      if (!learnt.classes.getOrDefault(name, 0L).equals(reply.checksums.get(name))) {
        return ignore("the class " + name + " has changed");
      }
    }
    return learnt;
  }

  private Learnt ignore(String why) {
    warn(file + " is ignored, and the search begins anew: " + why);
    return new Learnt();
  }

  private void warn(String warning) {
    synchronized (campaign) {
      campaign.summary.tally.warn(Text.plain(warning));
    }
  }

  /** Whether it is time to save. */
  boolean isDue() {
    return file != null && !untilSave.hasTime();
  }

  void save(Learnt learnt) {
    untilSave = untilSave.restarted();
    try {
      if (file != null) {
        TextFiles.write(file, LearntFile.format(learnt, search));
      }
    } catch (UsageException e) {
      warn(String.valueOf(e.getMessage()));
    }
  }
}
