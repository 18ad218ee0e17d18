<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cordon-run">
    <comment>Cordon run</comment>
    <icon name="app.cordon.Cordon"/>
    <sub-class-of type="application/gzip"/>
    <glob pattern="*.cordon"/>
  </mime-type>
  <!-- A scenario is told from other TOML files by its content. -->
  <mime-type type="application/x-cordon-scenario">
    <comment>Cordon scenario</comment>
    <icon name="app.cordon.Cordon"/>
    <sub-class-of type="application/toml"/>
    <glob pattern="*.toml" weight="40"/>
    <magic>
      <match type="string" offset="0:4000" value="[[state]]"/>
      <match type="string" offset="0" value="format = ">
        <match type="string" offset="0:4000" value="\ndays = "/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="application/toml">
    <sub-class-of type="text/plain"/>
    <glob pattern="*.toml"/>
  </mime-type>
</mime-info>
