package dev.serialize.internal.subject;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

@SuppressWarnings({"UnusedVariable", "NullAway"}) // The beans are filled by reflection.
class SettersTest {
  static class Item {
    private String name;
    private int count;

    public void setName(String name) {
      this.name = name;
    }

    public void setCount(int count) {
      this.count = count;
    }

    public void setAge(int age) {
      throw new IllegalArgumentException();
    }
  }

  static class Route {
    public String from;
    public String to;
    public Route next;
  }

  static class Order {
    private Route route;

    Order withRoute(Route other) {
      Order copy = new Order();
      copy.route = other;
      return copy;
    }
  }

  private static final KnownType ANY = KnownType.of(Integer.class);

  private static Argument guess(Class<?> type, Pick.Filling filling) {
    return new Guesses(ANY, ANY).of(KnownType.of(type), Pick.FIRST.with(filling), 0);
  }

  /** The constructor of a guess needs a run, so this one has the test's own. */
  private static Object filled(Object bare) throws Throwable {
    Pick pick = Pick.SECOND.with(Pick.Filling.ALIKE);
    return Setters.fill(
            Argument.constant("bare", bare),
            KnownType.of(bare.getClass()),
            new Guesses(ANY, ANY),
            pick,
            0)
        .maker()
        .make(null);
  }

  @Test
  void aBareArgumentKeepsItsLabel() {
    assertEquals("new Item", guess(Item.class, Pick.Filling.NONE).label());
  }

  @Test
  void aLabelNamesEachValue() {
    assertEquals(
        "new Item{age=1, count=1, name=\"a\"}", guess(Item.class, Pick.Filling.ALIKE).label());
    assertEquals(
        "new Order{route=new Route{from=\"a\", to=\"b\"}}",
        guess(Order.class, Pick.Filling.ALTERNATING).label());
  }

  @Test
  void aSetterThatRefusesDoesNotStopTheOthers() throws Throwable {
    Item item = (Item) filled(new Item());
    assertEquals("b", item.name);
    assertEquals(2, item.count);
  }

  @Test
  void theSourceCatchesOnlyWhatMayRefuse() {
    String source = guess(Item.class, Pick.Filling.ALIKE).source();
    assertTrue(
        source.contains(
            "try { made0.setAge(1); } catch (Exception refused) {} made0.setCount(1); made0."),
        source);
    assertTrue(
        guess(Order.class, Pick.Filling.ALIKE).source().contains("made0 = made0.withRoute("));
  }
}
