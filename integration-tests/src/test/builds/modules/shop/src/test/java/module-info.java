open module shop.checks {
  requires shop;
  requires org.junit.jupiter.api;
}
