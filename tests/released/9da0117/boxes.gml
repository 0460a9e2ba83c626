graph [
  directed 1
  multigraph 1
  name "workshop"
  node [
    id 0
    label "saw"
    color "teal"
    teeth 14
    teeth 18
    sharp 1
    groups "_networkx_list_start"
    groups "bench"
    graphics [
      x 36.0
      y 78.0
      w 60.0
      h 30.0
    ]
  ]
  node [
    id 1
    label "plane"
    groups "_networkx_list_start"
    groups "bench"
    graphics [
      x 51.0
      y 126.0
      w 60.0
      h 30.0
    ]
  ]
  node [
    id 2
    label "S&#228;ge &#38; <co>"
    graphics [
      x 51.0
      y 15.0
      w 60.0
      h 30.0
    ]
  ]
  edge [
    source 0
    target 1
    key 0
    label "then"
    minutes 1.5
    graphics [
      Line [
        point [
          x 33.0
          y 93.0
        ]
        point [
          x 33.0
          y 111.0
        ]
      ]
    ]
    edgeAnchor [
      xSource -0.1
      ySource 1.0
      xTarget -0.6
      yTarget -1.0
    ]
  ]
  edge [
    source 0
    target 1
    key 1
    graphics [
      Line [
        point [
          x 39.0
          y 93.0
        ]
        point [
          x 39.0
          y 111.0
        ]
      ]
    ]
    edgeAnchor [
      xSource 0.1
      ySource 1.0
      xTarget -0.4
      yTarget -1.0
    ]
  ]
  edge [
    source 1
    target 2
    key 0
    graphics [
      Line [
        point [
          x 72.0
          y 111.0
        ]
        point [
          x 72.0
          y 30.0
        ]
      ]
    ]
    edgeAnchor [
      xSource 0.7
      ySource -1.0
      xTarget 0.7
      yTarget 1.0
    ]
  ]
  edge [
    source 1
    target 1
    key 0
    graphics [
      Line [
        point [
          x 51.0
          y 141.0
        ]
        point [
          x 51.0
          y 159.0
        ]
        point [
          x 6.0
          y 159.0
        ]
        point [
          x 6.0
          y 126.0
        ]
        point [
          x 21.0
          y 126.0
        ]
      ]
    ]
    edgeAnchor [
      ySource 1.0
      xTarget -1.0
    ]
  ]
  edge [
    source 2
    target 0
    key 0
    graphics [
      Line [
        point [
          x 36.0
          y 30.0
        ]
        point [
          x 36.0
          y 63.0
        ]
      ]
    ]
    edgeAnchor [
      xSource -0.5
      ySource 1.0
      yTarget -1.0
    ]
  ]
]
