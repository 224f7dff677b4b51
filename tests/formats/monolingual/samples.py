"""Model-written files. What is between « and » is to be translated, and nothing else is."""

SAMPLES = {
    "a.json": """// kept
{
\t"menu.open": "«Open the gate»", "ratio": 1.50, "none": null, "blank": "",
\t"pens": {"names": ["«Goat pen»", 3, {"x": "«Say \\"hello\\"»\\n«twice»"}], "colour": "#fed"},
\t"goat_one": "{{count}} «goat»", /* kept */
\t"goat_other": "{{count}} «goats»",
}
""",
    "a.arb": """{"@@last_modified": "today", "hi": "«Hello» {name}",
 "@hi": {"description": "A greeting", "placeholders": {"name": {"type": "String"}}}}""",
    "messages.json": """{"hi": {"message": "«Hello»", "description": "A greeting"}}""",
    "a.yml": """# kept
barn:
    plain: «Open the gate»   # kept
    single: '«It''s late»'
    double: "%{n} «goats»"
    shared: &both «Both pens»
    again: *both
    kept: [3, true, no, :year, 2024-01-05, ~, !ruby/regexp abc]
    flow: {a: «Hay», b: [«Straw»]}
    list:
      - «First»
      - key: «Second»
    literal: |  # kept
      «Line one»

      «Line two»

    # kept
    folded: >-
      «One line»

      «Another»
""",
    "strings.xml": """<?xml version="1.0" encoding="utf-8"?>
<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
    <!-- kept é -->
    <string name="a">«It\\'s late» &amp; «dark»\\n«Go»</string>
    <string name='id' translatable="false">Kept as it is</string>
    <string name="b">«Feed» <xliff:g id="n" example="3">%1$d</xliff:g> <b>«goats»</b> «at» <xliff:g>Hill Farm</xliff:g></string>
    <string name="c"><![CDATA[«Go» <a href=\\"x\\">«home»</a>]]></string>
    <string name="d">@string/a</string>
    <string name="e"/>
    <color name="f">red</color>
    <string-array name="g"><item>«Hay»</item><item>?attr/x</item></string-array>
    <string-array name="h" translatable="false"><item>hay</item></string-array>
    <plurals name="goats">
        <item quantity="one">«One goat»</item>
        <item quantity="other">%d «goats»</item>
    </plurals>
</resources>
""",
    "a.strings": """/* "kept" = "too"; */
"open gate" = "«Open the \\"gate\\"»"; // kept
bare="«Hay»";"b"   =   "%@ «goats»\\n";
""",
    "a.properties": """# kept = too \\
! kept
open.gate = «Open the gate»
with\\ space\\:colon:«It''s» {0}
  spaced «Hay»\\t«straw»
empty=
""",
    "a.resx": """<?xml version="1.0" encoding="utf-8"?>
<root>
  <!-- <data name="x"><value>kept</value></data> -->
  <resheader name="resmimetype"><value>text/microsoft-resx</value></resheader>
  <data name="Open" xml:space="preserve"><value>&amp;«Open» {0}
«now»</value><comment>Kept</comment></data>
  <data name="Brand"><value>Hill Farm</value><comment>{Locked}</comment></data>
  <data name="b.Font" type="System.Drawing.Font, System.Drawing"><value>Arial, 9pt</value></data>
  <data name="&gt;&gt;b.Name"><value>button</value></data>
</root>
""",
    "a.ftl": """### kept
-farm = «Hill Farm»
    .gender = feminine
open =   «Open» { -farm } «for» {$name}
    .title = «The gate»
    .accesskey = o
long =
    «First line»
      «second» { NUMBER($n, style: "percent") }
goats = «You have» { $n ->
        [0] «no goat»
        [one] «one goat»
       *[other] { $n } «goats»
    } «left»
""",
    "a.srt": """1
00:00:01,000 --> 00:00:02,500
<i>«The goats have all»
«gone up the hill».</i>

2
00:00:03,000 --> 00:00:04,000 X1:1
{\\an8}- «Which <font color="red">hill»</font>?
- «That one».

3
00:00:05,000 --> 00:00:06,000

4
00:00:07,000 --> 00:00:08,000
«Go»
""".replace('«Which <font color="red">hill»', '«Which» <font color="red">«hill»'),
    "a.vtt": """WEBVTT - kept

STYLE
::cue { color: red }

NOTE kept
as it is

first cue
00:01.000 --> 00:02.000 align:start
<v Ann>«Hay» &amp; <c.loud>«straw»</c>
<v Ben>«Yes»
""",
    "a.md": """---
title: Kept
---
# «The barn» {#barn}

«Second title»
------------

«Feed the» **«goats»** «with» `hay now`, «see» [«this»](a/b.md "kept").

```sh
open the gate
```

    indented code

> [!NOTE]
> «Quoted»\\
> «words»

1. «First»
   - [ ] «Nested»

     ~~~
     kept
     ~~~

| «Name» | «Name» |
|:--|--:|
| «a» \\| «b» | `kept` |

$$
a + b
$$

<p align="center"><img alt="«A goat»" src="goat.png"> <b>«Bold»</b></p>

[ref]: https://example.org/kept "kept"

[^1]: «A long note»
""",
    "a.html": """<!DOCTYPE html>
<html><head><title>«The barn»</title><meta name="description" content="«Hay»">
<meta name=viewport content="width=device-width">
<style>p > b { content: "kept" }</style>
<script>if (a < b) say("<p>kept</p>")</script></head>
<body><!-- kept -->
<p class=x>
  «Feed» <a href="a?b=1&c=2" title='«The goats»'>«the» <B>«goats»</B></a> &amp; «run» <code>feed now</code>.<br>«Then»&nbsp;«rest»
<ul><li><a href="x">«Hay»</a><li translate="no">Hill Farm</li></ul>
<pre>kept <b>too</b></pre><div class="a notranslate"><div>kept</div>too</div>
<input type="submit" value="«Go»"><input name="q" value="kept" placeholder="«Search»">
{% if a > b %}«Hello» {{ user.name }}{% endif %}<textarea>kept</textarea>
</body></html>
""",
}
