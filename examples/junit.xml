<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up. -->
<testsuites>
  <testsuite name="auth" file="test/auth.test.js">
    <testcase classname="auth" name="creates" time="81.5"/>
    <testcase classname="auth" name="updates" time="69.5"/>
    <testcase classname="auth" name="lists" time="67.5"/>
  </testsuite>
  <testsuite name="billing" file="test/billing.test.js">
    <testcase classname="billing" name="creates" time="33.5"/>
    <testcase classname="billing" name="updates" time="75.5"/>
  </testsuite>
  <testsuite name="cart" file="test/cart.test.js">
    <testcase classname="cart" name="creates" time="88.5"/>
    <testcase classname="cart" name="updates" time="33.5"/>
    <testcase classname="cart" name="lists" time="22.0"/>
  </testsuite>
  <testsuite name="catalog" file="test/catalog.test.js">
    <testcase classname="catalog" name="creates" time="48.5"/>
    <testcase classname="catalog" name="updates" time="28.0"/>
    <testcase classname="catalog" name="lists" time="21.5"/>
  </testsuite>
  <testsuite name="checkout" file="test/checkout.test.js">
    <testcase classname="checkout" name="creates" time="86.0"/>
    <testcase classname="checkout" name="updates" time="60.5"/>
  </testsuite>
  <testsuite name="email" file="test/email.test.js">
    <testcase classname="email" name="creates" time="88.5"/>
    <testcase classname="email" name="updates" time="30.0"/>
    <testcase classname="email" name="lists" time="89.5"/>
  </testsuite>
  <testsuite name="export" file="test/export.test.js">
    <testcase classname="export" name="creates" time="77.5"/>
    <testcase classname="export" name="updates" time="18.0"/>
  </testsuite>
  <testsuite name="import" file="test/import.test.js">
    <testcase classname="import" name="creates" time="14.5"/>
    <testcase classname="import" name="updates" time="34.0"/>
  </testsuite>
  <testsuite name="invoices" file="test/invoices.test.js">
    <testcase classname="invoices" name="creates" time="86.5"/>
    <testcase classname="invoices" name="updates" time="13.5"/>
  </testsuite>
  <testsuite name="orders" file="test/orders.test.js">
    <testcase classname="orders" name="creates" time="51.5"/>
    <testcase classname="orders" name="updates" time="66.0"/>
    <testcase classname="orders" name="lists" time="85.5"/>
  </testsuite>
  <testsuite name="refunds" file="test/refunds.test.js">
    <testcase classname="refunds" name="creates" time="76.0"/>
    <testcase classname="refunds" name="updates" time="39.5"/>
  </testsuite>
  <testsuite name="search" file="test/search.test.js">
    <testcase classname="search" name="creates" time="73.5"/>
    <testcase classname="search" name="updates" time="10.5"/>
    <testcase classname="search" name="lists" time="20.5"/>
  </testsuite>
</testsuites>
