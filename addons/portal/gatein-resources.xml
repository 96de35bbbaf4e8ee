<?xml version="1.0" encoding="UTF-8"?>
<gatein-resources>
  <portal-skin>
    <skin-name>Default</skin-name>
    <css-path>/skin/Stylesheet.css</css-path>
  </portal-skin>
  <portal-skin>
    <skin-name>Dark</skin-name>
    <css-path>/skin/Dark/Stylesheet.css</css-path>
  </portal-skin>

  <window-style>
    <style-name>Default</style-name>
    <style-theme><theme-name>DefaultTheme</theme-name></style-theme>
    <style-theme><theme-name>AccentTheme</theme-name></style-theme>
    <style-theme><theme-name>PlainTheme</theme-name></style-theme>
  </window-style>

  <javascript>
    <param>
      <js-module>mortise.portal</js-module>
      <js-path>/assets/portal.js</js-path>
      <js-priority>0</js-priority>
    </param>
  </javascript>
</gatein-resources>
