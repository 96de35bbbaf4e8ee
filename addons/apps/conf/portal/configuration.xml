<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component><type>mortise.apps.ArticleEditor</type></component>
  <component><type>mortise.apps.ArticleHistory</type></component>
  <component><type>mortise.apps.ArticleList</type></component>
  <component><type>mortise.apps.ArticlePage</type></component>
  <component><type>mortise.apps.Newsroom</type></component>
  <component><type>mortise.apps.PublishPage</type></component>
  <component><type>mortise.apps.Reactions</type></component>
  <component><type>mortise.apps.SpaceChooser</type></component>
  <component><type>mortise.apps.NoteEditor</type></component>
  <component><type>mortise.apps.NoteHistory</type></component>
  <component><type>mortise.apps.NoteMover</type></component>
  <component><type>mortise.apps.NotePage</type></component>
  <component><type>mortise.apps.NoteTree</type></component>
  <component><type>mortise.apps.Notebooks</type></component>
  <component><type>mortise.apps.NotesOverview</type></component>
  <component><type>mortise.apps.AppRoutes</type></component>
  <component><type>mortise.apps.SpaceList</type></component>
  <component><type>mortise.apps.SpaceMembers</type></component>
  <component><type>mortise.apps.SpacePage</type></component>
  <component><type>mortise.apps.SpaceSettings</type></component>

  <external-component-plugins>
    <target-component>mortise.portal.PortletRegistry</target-component>
    <component-plugin>
      <name>apps/LatestNews</name>
      <set-method>addPortlet</set-method>
      <type>mortise.apps.LatestNewsPortlet</type>
    </component-plugin>
    <component-plugin>
      <name>apps/News</name>
      <set-method>addPortlet</set-method>
      <type>mortise.apps.NewsPortlet</type>
    </component-plugin>
    <component-plugin>
      <name>apps/Notes</name>
      <set-method>addPortlet</set-method>
      <type>mortise.apps.NotesPortlet</type>
    </component-plugin>
    <component-plugin>
      <name>apps/MySpaces</name>
      <set-method>addPortlet</set-method>
      <type>mortise.apps.MySpacesPortlet</type>
    </component-plugin>
    <component-plugin>
      <name>apps/Spaces</name>
      <set-method>addPortlet</set-method>
      <type>mortise.apps.SpacesPortlet</type>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins>
    <target-component>org.exoplatform.services.resources.ResourceBundleService</target-component>
    <component-plugin>
      <name>apps</name>
      <set-method>addResourceBundle</set-method>
      <type>org.exoplatform.services.resources.impl.BaseResourceBundlePlugin</type>
      <init-params>
        <values-param>
          <name>portal.resource.names</name>
          <value>locale.portal.apps</value>
        </values-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins>
    <target-component>org.exoplatform.portal.config.UserPortalConfigService</target-component>
    <component-plugin>
      <name>apps</name>
      <set-method>initListener</set-method>
      <type>org.exoplatform.portal.config.NewPortalConfigListener</type>
      <priority>-900</priority>
      <init-params>
        <object-param>
          <name>sites</name>
          <object type="org.exoplatform.portal.config.NewPortalConfig">
            <field name="ownerType"><string>portal</string></field>
            <field name="predefinedOwner">
              <collection type="java.util.HashSet"><value><string>global</string></value></collection>
            </field>
            <field name="location"><string>../sites</string></field>
            <field name="override"><boolean>true</boolean></field>
            <field name="importMode"><string>merge</string></field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins>
    <target-component>org.exoplatform.commons.addons.AddOnService</target-component>
    <component-plugin>
      <name>latest-news</name>
      <set-method>addPlugin</set-method>
      <type>org.exoplatform.commons.addons.AddOnPluginImpl</type>
      <init-params>
        <value-param><name>containerName</name><value>home-main</value></value-param>
        <object-param>
          <name>portlet</name>
          <object type="org.exoplatform.commons.addons.PortletModel">
            <field name="contentId"><string>apps/LatestNews</string></field>
            <field name="title"><string>#{apps.news.latest}</string></field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
    <component-plugin>
      <name>my-spaces</name>
      <set-method>addPlugin</set-method>
      <type>org.exoplatform.commons.addons.AddOnPluginImpl</type>
      <init-params>
        <value-param><name>containerName</name><value>home-side</value></value-param>
        <object-param>
          <name>portlet</name>
          <object type="org.exoplatform.commons.addons.PortletModel">
            <field name="contentId"><string>apps/MySpaces</string></field>
            <field name="title"><string>#{apps.spaces.filter.member}</string></field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
