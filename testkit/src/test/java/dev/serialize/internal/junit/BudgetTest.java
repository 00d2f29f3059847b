package dev.serialize.internal.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class BudgetTest {
  @Test
  void onlyADurationIsValid() {
    assertNotNull(Budget.of("90s", List.of(), 1));
    assertNull(Budget.of("", List.of(), 1));
    assertNull(Budget.of("soon", List.of(), 1));
    assertThrows(UsageException.class, () -> Budget.check("soon"));
  }

  @Test
  void whatOneTestLeavesGoesToTheOthers() {
    Budget budget = Budget.of("600m", List.of(), 1);
    for (int i = 0; i < 3; i++) {
      budget.addTaker();
    }
    double hour = TimeUnit.HOURS.toNanos(1);
    assertEquals(9.8 / 3, budget.share().share().nanosLeft() / hour, 0.1);
    assertEquals(9.8 / 2, budget.share().share().nanosLeft() / hour, 0.1);
    Allowance last = budget.share();
    assertTrue(last.share().nanosLeft() < last.end().nanosLeft());
    assertEquals(9.8, last.end().nanosLeft() / hour, 0.1);
  }

  @Test
  void retriesKeepUpToAQuarter() {
    Budget budget = Budget.of("600m", List.of(), 2);
    double hour = TimeUnit.HOURS.toNanos(1);
    budget.reserveForRetry(TimeUnit.HOURS.toNanos(1));
    assertEquals(7.8, budget.first(true).end().nanosLeft() / hour, 0.1);
    budget.reserveForRetry(TimeUnit.HOURS.toNanos(1));
    assertEquals(9.8 * 0.75, budget.first(true).end().nanosLeft() / hour, 0.1);
    assertEquals(9.8, budget.forRetry(1).end().nanosLeft() / hour, 0.1);
  }

  @Test
  void aSpentBudgetGivesNothing() {
    Budget spent = Budget.of("0", List.of(), 1);
    assertTrue(spent.isSpent());
    assertFalse(spent.share().end().hasTime());
    assertFalse(spent.forFailure(1, 0).end().hasTime());
  }
}
