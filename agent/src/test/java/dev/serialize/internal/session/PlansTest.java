package dev.serialize.internal.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.analysis.RaceDetector;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.strategy.RoundRobin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlansTest {
  private static Settings settings(String options) {
    return new Settings(Options.parse(options));
  }

  private static boolean detectsRaces(Plan plan) {
    return plan.listeners().stream().anyMatch(RaceDetector.class::isInstance);
  }

  @ParameterizedTest
  @ValueSource(strings = {"json=a.json", "trace=a.txt", "races=warn", "time=1s"})
  void optionsThatOnlyWatchLeaveTheRulesOfASeed(String option) {
    for (long seed = 1; seed <= 64; seed++) {
      assertEquals(
          Plans.sample(settings("cpus=4"), seed, false).rules(),
          Plans.sample(settings(option), seed, false).rules());
    }
  }

  @Test
  void aRunThatIsCheckedForRacesHasTheRulesOfItsSeed() {
    Plan plain = Plans.sample(settings("cpus=4"), 7, false);
    Plan checked = Plans.sample(settings("cpus=4"), 7, false, Plans.watching(true));
    assertEquals(plain.rules(), checked.rules());
    assertFalse(detectsRaces(plain));
    assertTrue(detectsRaces(checked));
  }

  @Test
  void aSearchLooksForItsGapsEvenWithRacesOff() {
    Settings settings = settings("strategy=reach,races=off");
    assertTrue(detectsRaces(Plans.of(settings, 1, Rules.Mode.SEARCH, new RoundRobin(), false)));
  }
}
