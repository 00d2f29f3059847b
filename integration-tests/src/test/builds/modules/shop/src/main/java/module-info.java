module shop {
  exports shop;
  uses shop.Source;
  provides shop.Source with shop.Stock;
}
