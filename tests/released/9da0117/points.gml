graph [
  directed 0
  multigraph 0
  name "Platonic Octahedral Graph"
  node [
    id 0
    label "0"
    graphics [
      x 1.0
      y 1.0
    ]
  ]
  node [
    id 1
    label "1"
    graphics [
      x 4.0
      y 2.0
    ]
  ]
  node [
    id 2
    label "2"
    graphics [
      x 3.0
      y 2.0
    ]
  ]
  node [
    id 3
    label "3"
    graphics [
      x 2.0
      y 4.0
    ]
  ]
  node [
    id 4
    label "4"
    graphics [
      x 2.0
      y 3.0
    ]
  ]
  node [
    id 5
    label "5"
    graphics [
      x 3.0
      y 3.0
    ]
  ]
  edge [
    source 0
    target 1
    graphics [
      Line [
        point [
          x 1.0
          y 1.0
        ]
        point [
          x 1.0
          y 0.0
        ]
        point [
          x 4.0
          y 0.0
        ]
        point [
          x 4.0
          y 2.0
        ]
      ]
    ]
  ]
  edge [
    source 0
    target 2
    graphics [
      Line [
        point [
          x 1.0
          y 1.0
        ]
        point [
          x 3.0
          y 1.0
        ]
        point [
          x 3.0
          y 2.0
        ]
      ]
    ]
  ]
  edge [
    source 0
    target 3
    graphics [
      Line [
        point [
          x 1.0
          y 1.0
        ]
        point [
          x 0.0
          y 1.0
        ]
        point [
          x 0.0
          y 4.0
        ]
        point [
          x 2.0
          y 4.0
        ]
      ]
    ]
  ]
  edge [
    source 0
    target 4
    graphics [
      Line [
        point [
          x 1.0
          y 1.0
        ]
        point [
          x 1.0
          y 3.0
        ]
        point [
          x 2.0
          y 3.0
        ]
      ]
    ]
  ]
  edge [
    source 1
    target 2
    graphics [
      Line [
        point [
          x 4.0
          y 2.0
        ]
        point [
          x 3.0
          y 2.0
        ]
      ]
    ]
  ]
  edge [
    source 1
    target 3
    graphics [
      Line [
        point [
          x 4.0
          y 2.0
        ]
        point [
          x 5.0
          y 2.0
        ]
        point [
          x 5.0
          y 5.0
        ]
        point [
          x 2.0
          y 5.0
        ]
        point [
          x 2.0
          y 4.0
        ]
      ]
    ]
  ]
  edge [
    source 1
    target 5
    graphics [
      Line [
        point [
          x 4.0
          y 2.0
        ]
        point [
          x 4.0
          y 3.0
        ]
        point [
          x 3.0
          y 3.0
        ]
      ]
    ]
  ]
  edge [
    source 2
    target 4
    graphics [
      Line [
        point [
          x 3.0
          y 2.0
        ]
        point [
          x 2.0
          y 2.0
        ]
        point [
          x 2.0
          y 3.0
        ]
      ]
    ]
  ]
  edge [
    source 2
    target 5
    graphics [
      Line [
        point [
          x 3.0
          y 2.0
        ]
        point [
          x 3.0
          y 3.0
        ]
      ]
    ]
  ]
  edge [
    source 3
    target 4
    graphics [
      Line [
        point [
          x 2.0
          y 4.0
        ]
        point [
          x 2.0
          y 3.0
        ]
      ]
    ]
  ]
  edge [
    source 3
    target 5
    graphics [
      Line [
        point [
          x 2.0
          y 4.0
        ]
        point [
          x 3.0
          y 4.0
        ]
        point [
          x 3.0
          y 3.0
        ]
      ]
    ]
  ]
  edge [
    source 4
    target 5
    graphics [
      Line [
        point [
          x 2.0
          y 3.0
        ]
        point [
          x 3.0
          y 3.0
        ]
      ]
    ]
  ]
]
