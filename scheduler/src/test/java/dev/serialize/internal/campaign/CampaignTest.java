package dev.serialize.internal.campaign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** The search loop, over workers that only pretend to make runs. */
class CampaignTest {
  /**
   * Seeds that are multiples of a number fail. Those of a leaky program do so only after other
   * runs.
   */
  private static final class Pretenders implements Workers {
    final long failing;
    final boolean leaky;
    final boolean newJvms;
    final List<String> said = new CopyOnWriteArrayList<>();
    final List<String> explained = new CopyOnWriteArrayList<>();
    boolean abandoned;

    /** The seed whose run goes on until the deadline, if there is one. */
    long endless = -1;

    boolean confirmsSlowly;

    Pretenders(long failing, boolean leaky, boolean newJvms) {
      this.failing = failing;
      this.leaky = leaky;
      this.newJvms = newJvms;
    }

    @Override
    public Worker start() {
      return new Worker() {
        private boolean fresh = true;

        @Override
        public Reply ask(Request request) {
          Reply reply = new Reply();
          boolean explains = request.job == Request.Job.EXPLAIN;
          if (explains) {
            explained.add(Path.of(request.stem).getFileName().toString());
          }
          for (long i = 0;
              i < (explains ? 1 : request.count) && reply.tally.findings.isEmpty();
              i++) {
            long seed = request.seedAfter(i);
            if (request.deadline != Long.MAX_VALUE
                && (seed == endless || explains && confirmsSlowly)) {
              reply.cut = true;
              break;
            }
            reply.tally.runs++;
            if (seed % failing == 0 && !(leaky && fresh)) {
              Finding finding =
                  Finding.of(
                      Ending.failure(FailureKind.EXIT, "failed", "" + seed, List.of()), seed);
              finding.fresh = fresh;
              reply.tally.add(finding);
            }
            fresh = false;
          }
          return reply;
        }

        @Override
        public String engine() {
          return "nothing";
        }
      };
    }

    @Override
    public boolean areNewJvms() {
      return newJvms;
    }

    @Override
    public long defaultRuns() {
      return 50;
    }

    @Override
    public int maxExplained() {
      return 2;
    }

    @Override
    public List<String> command() {
      return List.of();
    }

    @Override
    public String name() {
      return "Pretended";
    }

    @Override
    public String fileName(Finding finding, int number) {
      return number + "-" + finding.seed;
    }

    @Override
    public boolean isAbandoned() {
      return abandoned;
    }

    @Override
    public void say(String message) {
      said.add(message);
    }
  }

  private static Summary run(String options, Workers workers)
      throws IOException, InterruptedException {
    Campaign campaign = new Campaign(new Settings(Options.parse("seed=1," + options)), workers);
    campaign.run();
    return campaign.summary;
  }

  @Test
  void reportsTheLowestFailingSeedWhateverTheJobs() throws IOException, InterruptedException {
    for (int jobs = 1; jobs <= 4; jobs++) {
      Pretenders workers = new Pretenders(37, false, true);

      assertEquals(
          List.of(37L),
          run("runs=1000,jobs=" + jobs, workers).tally.sortedFindings().stream()
              .map(finding -> finding.seed)
              .toList());
      assertEquals(List.of("1-37"), workers.explained);
    }
  }

  @Test
  void keepsGoingAndExplainsOnlyTheFirstGroups() throws IOException, InterruptedException {
    Pretenders workers = new Pretenders(10, false, false);
    Summary summary = run("keep-going", workers);

    assertEquals(50, summary.tally.runs);
    assertEquals(5, summary.tally.findings.size());
    assertEquals(List.of("1-10", "2-20"), workers.explained);
  }

  @Test
  void aFailureThatEarlierRunsCausedGetsNewJvmsAndIsNoAlarm()
      throws IOException, InterruptedException {
    Pretenders workers = new Pretenders(7, true, true);
    Summary summary = run("runs=20", workers);

    assertEquals(Verdict.PASS, summary.verdict());
    assertEquals(20, summary.tally.runs);
    assertTrue(
        workers.said.get(2).contains("seed 7 fails only after other runs"), workers.said::toString);
  }

  @Test
  void withOnlyOneJvmSuchAFailureIsKeptAsNotRepeating() throws IOException, InterruptedException {
    assertFalse(
        run("runs=20", new Pretenders(7, true, false)).tally.sortedFindings().get(0).repeats);
  }

  @Test
  void aRunThatIsCutShortIsNamedAndEndsTheSearch() throws IOException, InterruptedException {
    Pretenders workers = new Pretenders(1000, false, true);
    workers.endless = 6;
    Summary summary = run("time=1h", workers);
    assertEquals(Verdict.PASS, summary.verdict());
    assertEquals(5, summary.tally.runs);
    assertEquals("the time was up during the run of seed 6", summary.timeUp);
    assertEquals(Verdict.INCONCLUSIVE, run("time=1h,runs=20", workers).verdict());
    workers.endless = 1;
    assertEquals(
        "the time was up during the run of seed 1, and no run had ended",
        run("time=1h", workers).reason());
  }

  @Test
  void aFailureStandsIfThereIsNoTimeToConfirmIt() throws IOException, InterruptedException {
    Pretenders workers = new Pretenders(7, false, true);
    workers.confirmsSlowly = true;
    Summary summary = run("time=1h", workers);
    assertEquals(Verdict.FAIL, summary.verdict());
    assertEquals("the time was up before the exit was confirmed and saved", summary.timeUp);
  }

  @Test
  void aSearchThatStopsBeforeItsRunsAreMadeIsNoPass() throws IOException, InterruptedException {
    Pretenders workers = new Pretenders(1000, false, false);

    assertEquals("the time was up after 1 of 20 runs", run("runs=20,time=0", workers).reason());
    workers.abandoned = true;
    assertEquals("stopped after 1 of 20 runs", run("runs=20", workers).reason());
  }
}
