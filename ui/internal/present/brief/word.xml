{{define "prologue"}}<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{{end}}
{{define "main"}}xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"{{end}}
{{define "kinds"}}http://schemas.openxmlformats.org/officeDocument/2006/relationships{{end}}

{{define "[Content_Types].xml"}}{{template "prologue"}}
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
  <Default Extension="xml" ContentType="application/xml"/>
  <Default Extension="png" ContentType="image/png"/>
  <Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>
  <Override PartName="/word/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.styles+xml"/>
  <Override PartName="/word/settings.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.settings+xml"/>
  <Override PartName="/docProps/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/>
</Types>{{end}}

{{define "_rels/.rels"}}{{template "prologue"}}
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
  <Relationship Id="document" Type="{{template "kinds"}}/officeDocument" Target="word/document.xml"/>
  <Relationship Id="core" Type="http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties" Target="docProps/core.xml"/>
</Relationships>{{end}}

{{define "word/_rels/document.xml.rels"}}{{template "prologue"}}
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
  <Relationship Id="styles" Type="{{template "kinds"}}/styles" Target="styles.xml"/>
  <Relationship Id="settings" Type="{{template "kinds"}}/settings" Target="settings.xml"/>
  {{- range .Blocks}}{{range $i, $_ := .Charts}}
  <Relationship Id="chart{{number $i}}" Type="{{template "kinds"}}/image" Target="media/chart{{number $i}}.png"/>
  {{- end}}{{end}}
</Relationships>{{end}}

{{define "docProps/core.xml"}}{{template "prologue"}}
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:title>{{text .Title}}</dc:title>
</cp:coreProperties>{{end}}

{{define "word/settings.xml"}}{{template "prologue"}}
<w:settings {{template "main"}}>
  <w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>
</w:settings>{{end}}

{{/* Every desktop has Arial, and it is narrower than the typeface that the page was fitted in. */}}
{{define "word/styles.xml"}}{{template "prologue"}}
<w:styles {{template "main"}}>
  <w:docDefaults>
    <w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="18"/><w:lang w:val="en-GB"/></w:rPr></w:rPrDefault>
  </w:docDefaults>
  <w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>
  {{- range .Styles}}
  <w:style w:type="paragraph" w:styleId="{{.Name}}">
    <w:name w:val="{{if eq .Name "Heading1"}}heading 1{{else}}{{.Name}}{{end}}"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="{{twips .Before}}" w:after="0" w:line="{{twips .Leading}}" w:lineRule="exact"/></w:pPr>
    <w:rPr>{{if .Bold}}<w:b/>{{end}}<w:color w:val="{{.Colour}}"/><w:sz w:val="{{halves .Size}}"/></w:rPr>
  </w:style>
  {{- end}}
</w:styles>{{end}}

{{define "word/document.xml"}}{{template "prologue"}}
<w:document {{template "main"}} xmlns:r="{{template "kinds"}}"
  xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"
  xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture">
<w:body>
{{- range .Blocks}}
{{if .Table}}{{template "table" .}}{{else if .Charts}}{{template "charts" .}}
{{- else}}<w:p><w:pPr><w:pStyle w:val="{{.Style.Name}}"/></w:pPr><w:r><w:t xml:space="preserve">{{text .Text}}</w:t></w:r></w:p>{{end}}
{{- end}}
<w:sectPr>
  <w:pgSz w:w="11906" w:h="16838"/>
  <w:pgMar w:top="800" w:right="800" w:bottom="800" w:left="800" w:header="400" w:footer="400" w:gutter="0"/>
</w:sectPr>
</w:body>
</w:document>{{end}}

{{define "table"}}<w:tbl>
  <w:tblPr>
    <w:tblW w:w="5000" w:type="pct"/><w:tblLayout w:type="fixed"/>
    <w:tblCellMar>
      <w:top w:w="15" w:type="dxa"/><w:left w:w="80" w:type="dxa"/><w:bottom w:w="15" w:type="dxa"/><w:right w:w="80" w:type="dxa"/>
    </w:tblCellMar>
  </w:tblPr>
  <w:tblGrid>{{range .Table.Widths}}<w:gridCol w:w="{{twips .}}"/>{{end}}</w:tblGrid>
  {{- range $row := .Table.Rows}}
  <w:tr>{{if .Header}}<w:trPr><w:tblHeader/></w:trPr>{{end}}
    {{- range .Cells}}
    <w:tc>
      <w:tcPr>
        <w:tcW w:w="{{twips .Width}}" w:type="dxa"/>
        <w:tcBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="{{if $row.Header}}5F6B7A{{else}}E9ECF0{{end}}"/></w:tcBorders>
      </w:tcPr>
      <w:p>
        <w:pPr><w:pStyle w:val="{{.Style.Name}}"/><w:ind w:left="{{twips .Indent}}"/>{{if .Right}}<w:jc w:val="right"/>{{end}}</w:pPr>
        <w:r><w:rPr>{{if .Style.Bold}}<w:b/>{{end}}<w:color w:val="{{.Style.Colour}}"/></w:rPr><w:t xml:space="preserve">{{text .Text}}</w:t></w:r>
      </w:p>
    </w:tc>
    {{- end}}
  </w:tr>
  {{- end}}
</w:tbl>{{end}}

{{define "charts"}}<w:p><w:pPr><w:spacing w:before="{{twips .Style.Before}}" w:after="0"/></w:pPr>
  {{- range $i, $chart := .Charts}}
  <w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">
    <wp:extent cx="{{emu $.ChartWidth}}" cy="{{emu $.Height}}"/>
    <wp:docPr id="{{number $i}}" name="Chart {{number $i}}" descr="{{text .Title}}"/>
    <a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>
      <pic:nvPicPr><pic:cNvPr id="{{number $i}}" name="chart{{number $i}}.png"/><pic:cNvPicPr/></pic:nvPicPr>
      <pic:blipFill><a:blip r:embed="chart{{number $i}}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
      <pic:spPr>
        <a:xfrm><a:off x="0" y="0"/><a:ext cx="{{emu $.ChartWidth}}" cy="{{emu $.Height}}"/></a:xfrm>
        <a:prstGeom prst="rect"><a:avLst/></a:prstGeom>
      </pic:spPr>
    </pic:pic></a:graphicData></a:graphic>
  </wp:inline></w:drawing></w:r>
  {{- end}}
</w:p>{{end}}
