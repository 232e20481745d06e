<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-huff">
    <comment>huff archive</comment>
    <generic-icon name="package-x-generic"/>
    <magic priority="60">
      <match type="string" offset="0" value="\x8fHUF"/>
    </magic>
    <glob pattern="*.huf"/>
  </mime-type>
  <mime-type type="application/x-huff-compressed-tar">
    <comment>Tar archive (huff-compressed)</comment>
    <generic-icon name="package-x-generic"/>
    <sub-class-of type="application/x-huff"/>
    <glob pattern="*.tar.huf"/>
    <glob pattern="*.thuf"/>
  </mime-type>
</mime-info>
