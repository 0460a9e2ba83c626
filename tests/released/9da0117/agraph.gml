graph [
  directed 1
  multigraph 0
  name "kiln"
  node [
    id 0
    label "dry"
    height "0.500000"
    width "0.779420"
    cluster "cluster_hot"
    graphics [
      x 69.0
      y 87.51
      w 56.120000000000005
      h 36.0
    ]
  ]
  node [
    id 1
    label "fire"
    height "0.500000"
    width "0.794040"
    cluster "cluster_hot"
    graphics [
      x 69.0
      y 147.51
      w 57.18000000000001
      h 36.0
    ]
  ]
  node [
    id 2
    label "glaze"
    height "0.500000"
    width "1.042500"
    graphics [
      x 64.0
      y 217.51
      w 75.06
      h 36.0
    ]
  ]
  node [
    id 3
    label "clay"
    height "0.500366"
    shape "record"
    width "1.454900"
    graphics [
      x 53.0
      y 18.51
      w 104.75999999999999
      h 37.01999999999998
    ]
    LabelGraphics [
      text "<a> wet|<b> T&#246;pfer"
    ]
  ]
  edge [
    source 0
    target 1
    label "2 h"
    graphics [
      Line [
        point [
          x 69.0
          y 105.51
        ]
        point [
          x 69.0
          y 129.51
        ]
      ]
    ]
    edgeAnchor [
      ySource 1.0
      yTarget -1.0
    ]
  ]
  edge [
    source 1
    target 2
    graphics [
      Line [
        point [
          x 50.0
          y 160.93
        ]
        point [
          x 50.0
          y 200.82
        ]
      ]
    ]
    edgeAnchor [
      xSource -0.66456803077999
      ySource 0.74555555555556
      xTarget -0.37303490540901
      yTarget -0.92722222222222
    ]
  ]
  edge [
    source 2
    target 1
    graphics [
      Line [
        point [
          x 83.0
          y 202.01
        ]
        point [
          x 83.0
          y 163.19
        ]
      ]
    ]
    edgeAnchor [
      xSource 0.50626165734079
      ySource -0.86111111111111
      xTarget 0.48968170689052
      yTarget 0.87111111111111
    ]
  ]
  edge [
    source 2
    target 2
    style "dashed"
    graphics [
      Line [
        point [
          x 64.0
          y 235.51
        ]
        point [
          x 64.0
          y 243.51
        ]
        point [
          x 9.0
          y 243.51
        ]
        point [
          x 9.0
          y 217.51
        ]
        point [
          x 26.47
          y 217.51
        ]
      ]
    ]
    edgeAnchor [
      ySource 1.0
      xTarget -1.0
    ]
  ]
  edge [
    source 3
    target 0
    tailport "b"
    graphics [
      Line [
        point [
          x 74.0
          y 36.52
        ]
        point [
          x 74.0
          y 69.81
        ]
      ]
    ]
    edgeAnchor [
      xSource 0.40091638029782
      ySource 0.97298757428417
      xTarget 0.17818959372773
      yTarget -0.98333333333333
    ]
  ]
]
