title: The standards' cavity rules against the flow, in four frames
# Invented profiles of usual proportions, each round ISO 10077-2's panel. Every void is a sealed chamber.
sections:
  - id: pvc-steel
    regions:
      - &frame
        material: pvc
        polygon: [[0, 0], [70, 0], [70, 44], [18, 44], [16, 46], [16, 66], [4, 66], [0, 60]]
        holes:
          - [[2.8, 2.8], [9, 2.8], [9, 41], [2.8, 41]]
          - [[10.2, 2.8], [16, 2.8], [16, 41], [10.2, 41]]
          - [[17.2, 2.8], [51, 2.8], [51, 41], [17.2, 41]]
          - [[52.2, 2.8], [59, 2.8], [59, 41], [52.2, 41]]
          - [[60.2, 2.8], [67.2, 2.8], [67.2, 41], [60.2, 41]]
          - [[2.8, 42.5], [13.2, 42.5], [13.2, 63.2], [5.5, 63.2], [2.8, 59]]
      - &sash
        material: pvc
        polygon: [[19, 56], [73, 56], [73, 36], [86, 36], [89, 39], [89, 112], [83, 118], [66, 118], [66, 98], [36, 98],
                  [36, 118], [26, 118], [19, 106]]
        holes:
          - [[21.8, 58.8], [28, 58.8], [28, 95], [21.8, 95]]
          - [[29.2, 58.8], [68, 58.8], [68, 95], [29.2, 95]]
          - [[69.2, 58.8], [77, 58.8], [77, 95], [69.2, 95]]
          - [[78.2, 58.8], [86.2, 58.8], [86.2, 95], [78.2, 95]]
          - [[75.8, 38.8], [85, 38.8], [86.2, 40], [86.2, 57.3], [75.8, 57.3]]
          - [[21.8, 96.5], [33.2, 96.5], [33.2, 115.2], [27.6, 115.2], [21.8, 105.2]]
          - [[68.5, 99], [86.5, 99], [86.5, 111], [82, 115.5], [68.5, 115.5]]
      - &outer-seal {material: epdm, polygon: [[16, 58], [19, 58], [19, 66], [16, 66]]}
      - &inner-seal {material: epdm, polygon: [[70, 36], [73, 36], [73, 43], [70, 43]]}
      - &outer-gasket {material: epdm, polygon: [[36, 106], [39, 106], [39, 118], [36, 118]]}
      - &inner-gasket {material: epdm, polygon: [[63, 106], [66, 106], [66, 118], [63, 118]]}
      - &panel {material: panel, polygon: [[39, 103], [63, 103], [63, 308], [39, 308]]}
      - {material: steel, polygon: [[19, 2.8], [49, 2.8], [49, 36], [47.5, 36], [47.5, 4.3], [20.5, 4.3], [20.5, 36], [19, 36]]}
      - {material: steel, polygon: [[31, 58.8], [66, 58.8], [66, 90], [64.5, 90], [64.5, 60.3], [32.5, 60.3], [32.5, 90], [31, 90]]}

  - id: pvc
    regions: [*frame, *sash, *outer-seal, *inner-seal, *outer-gasket, *inner-gasket, *panel]

  # A fixed light, with polyamide strips 34 mm long.
  - id: aluminium
    regions:
      - material: aluminium
        polygon: [[0, 0], [20, 0], [20, 48], [2, 48], [2, 64], [14, 64], [14, 72], [0, 72]]
        holes: [[[2, 2], [18, 2], [18, 46], [2, 46]]]
      - material: aluminium
        polygon: [[54, 0], [78, 0], [78, 48], [54, 48]]
        holes: [[[56, 2], [76, 2], [76, 46], [56, 46]]]
      - {material: aluminium, polygon: [[76.5, 48], [78, 48], [78, 72], [62, 72], [62, 64], [63.5, 64], [63.5, 70.5], [76.5, 70.5]]}
      - {material: polyamide, polygon: [[20, 0], [54, 0], [54, 2], [20, 2]]}
      - {material: polyamide, polygon: [[20, 44], [54, 44], [54, 46], [20, 46]]}
      - {material: epdm, polygon: [[14, 64], [18, 64], [18, 72], [14, 72]]}
      - {material: epdm, polygon: [[58, 64], [62, 64], [62, 72], [58, 72]]}
      - {material: panel, polygon: [[18, 54], [58, 54], [58, 262], [18, 262]]}

  # 78 mm deep, with two seals and a drained groove outside them.
  - id: wood
    regions:
      - {material: softwood, polygon: [[0, 0], [78, 0], [78, 38], [46, 38], [46, 48], [18, 48], [18, 66], [6, 66], [0, 60]]}
      - material: softwood
        polygon: [[22, 54], [50, 54], [50, 50], [82, 50], [82, 30], [98, 30], [98, 108], [90, 116], [71, 116], [71, 94],
                  [37, 94], [37, 116], [28, 116], [22, 110]]
      - {material: epdm, polygon: [[46, 42], [50, 42], [50, 54], [46, 54]]}
      - {material: epdm, polygon: [[78, 30], [82, 30], [82, 38], [78, 38]]}
      - {material: silicone, polygon: [[37, 106], [40, 106], [40, 116], [37, 116]]}
      - {material: silicone, polygon: [[68, 106], [71, 106], [71, 116], [68, 116]]}
      - {material: panel, polygon: [[40, 99], [68, 99], [68, 306], [40, 306]]}
      - {cavity: slightly-ventilated, polygon: [[18, 48], [46, 48], [46, 54], [22, 54], [22, 66], [18, 66]]}
