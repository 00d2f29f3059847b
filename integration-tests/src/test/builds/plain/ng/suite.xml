<suite name="all">
  <test name="stock">
    <classes>
      <class name="shop.Restocking"/>
    </classes>
  </test>
</suite>
