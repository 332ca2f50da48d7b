format: 1
name: bohai-example
water_depth: 24.0
materials:
  steel: {youngs_modulus: 206000000000.0, poisson_ratio: 0.3, density: 7850.0, yield_stress: 345000000.0}
sections:
  leg: {diameter: 1.35, thickness: 0.03, material: steel}
  brace: {diameter: 0.66, thickness: 0.014, material: steel}
  horizontal: {diameter: 0.66, thickness: 0.014, material: steel}
  deck: {diameter: 1.1, thickness: 0.028, material: steel}
joints:
  A0: [-10.483, -7.983, -24.0]
  B0: [10.483, -7.983, -24.0]
  C0: [-10.483, 7.983, -24.0]
  D0: [10.483, 7.983, -24.0]
  A1: [-9.656, -7.156, -14.067]
  B1: [9.656, -7.156, -14.067]
  C1: [-9.656, 7.156, -14.067]
  D1: [9.656, 7.156, -14.067]
  A2: [-8.828, -6.328, -4.133]
  B2: [8.828, -6.328, -4.133]
  C2: [-8.828, 6.328, -4.133]
  D2: [8.828, 6.328, -4.133]
  A3: [-8.0, -5.5, 5.8]
  B3: [8.0, -5.5, 5.8]
  C3: [-8.0, 5.5, 5.8]
  D3: [8.0, 5.5, 5.8]
  A4: [-8.0, -5.5, 10.0]
  B4: [8.0, -5.5, 10.0]
  C4: [-8.0, 5.5, 10.0]
  D4: [8.0, 5.5, 10.0]
  A5: [-8.0, -5.5, 16.5]
  B5: [8.0, -5.5, 16.5]
  C5: [-8.0, 5.5, 16.5]
  D5: [8.0, 5.5, 16.5]
members:
  A0-B0:
    joints: [A0, B0]
    section: horizontal
    role: horizontal
    flooded: false
  C0-D0:
    joints: [C0, D0]
    section: horizontal
    role: horizontal
    flooded: false
  A0-C0:
    joints: [A0, C0]
    section: horizontal
    role: horizontal
    flooded: false
  B0-D0:
    joints: [B0, D0]
    section: horizontal
    role: horizontal
    flooded: false
  A0-D0:
    joints: [A0, D0]
    section: horizontal
    role: horizontal
    flooded: false
  A1-B1:
    joints: [A1, B1]
    section: horizontal
    role: horizontal
    flooded: false
  C1-D1:
    joints: [C1, D1]
    section: horizontal
    role: horizontal
    flooded: false
  A1-C1:
    joints: [A1, C1]
    section: horizontal
    role: horizontal
    flooded: false
  B1-D1:
    joints: [B1, D1]
    section: horizontal
    role: horizontal
    flooded: false
  A1-D1:
    joints: [A1, D1]
    section: horizontal
    role: horizontal
    flooded: false
  A2-B2:
    joints: [A2, B2]
    section: horizontal
    role: horizontal
    flooded: false
  C2-D2:
    joints: [C2, D2]
    section: horizontal
    role: horizontal
    flooded: false
  A2-C2:
    joints: [A2, C2]
    section: horizontal
    role: horizontal
    flooded: false
  B2-D2:
    joints: [B2, D2]
    section: horizontal
    role: horizontal
    flooded: false
  A2-D2:
    joints: [A2, D2]
    section: horizontal
    role: horizontal
    flooded: false
  A3-B3:
    joints: [A3, B3]
    section: horizontal
    role: horizontal
    flooded: false
  C3-D3:
    joints: [C3, D3]
    section: horizontal
    role: horizontal
    flooded: false
  A3-C3:
    joints: [A3, C3]
    section: horizontal
    role: horizontal
    flooded: false
  B3-D3:
    joints: [B3, D3]
    section: horizontal
    role: horizontal
    flooded: false
  A3-D3:
    joints: [A3, D3]
    section: horizontal
    role: horizontal
    flooded: false
  A4-B4:
    joints: [A4, B4]
    section: deck
    role: deck
    flooded: false
  C4-D4:
    joints: [C4, D4]
    section: deck
    role: deck
    flooded: false
  A4-C4:
    joints: [A4, C4]
    section: deck
    role: deck
    flooded: false
  B4-D4:
    joints: [B4, D4]
    section: deck
    role: deck
    flooded: false
  A4-D4:
    joints: [A4, D4]
    section: deck
    role: deck
    flooded: false
  A5-B5:
    joints: [A5, B5]
    section: deck
    role: deck
    flooded: false
  C5-D5:
    joints: [C5, D5]
    section: deck
    role: deck
    flooded: false
  A5-C5:
    joints: [A5, C5]
    section: deck
    role: deck
    flooded: false
  B5-D5:
    joints: [B5, D5]
    section: deck
    role: deck
    flooded: false
  A5-D5:
    joints: [A5, D5]
    section: deck
    role: deck
    flooded: false
  A0-A1:
    joints: [A0, A1]
    section: leg
    role: leg
    flooded: true
  B0-B1:
    joints: [B0, B1]
    section: leg
    role: leg
    flooded: true
  C0-C1:
    joints: [C0, C1]
    section: leg
    role: leg
    flooded: true
  D0-D1:
    joints: [D0, D1]
    section: leg
    role: leg
    flooded: true
  A0-B1:
    joints: [A0, B1]
    section: brace
    role: brace
    flooded: false
  C0-D1:
    joints: [C0, D1]
    section: brace
    role: brace
    flooded: false
  A0-C1:
    joints: [A0, C1]
    section: brace
    role: brace
    flooded: false
  B0-D1:
    joints: [B0, D1]
    section: brace
    role: brace
    flooded: false
  A1-A2:
    joints: [A1, A2]
    section: leg
    role: leg
    flooded: true
  B1-B2:
    joints: [B1, B2]
    section: leg
    role: leg
    flooded: true
  C1-C2:
    joints: [C1, C2]
    section: leg
    role: leg
    flooded: true
  D1-D2:
    joints: [D1, D2]
    section: leg
    role: leg
    flooded: true
  B1-A2:
    joints: [B1, A2]
    section: brace
    role: brace
    flooded: false
  D1-C2:
    joints: [D1, C2]
    section: brace
    role: brace
    flooded: false
  C1-A2:
    joints: [C1, A2]
    section: brace
    role: brace
    flooded: false
  D1-B2:
    joints: [D1, B2]
    section: brace
    role: brace
    flooded: false
  A2-A3:
    joints: [A2, A3]
    section: leg
    role: leg
    flooded: true
  B2-B3:
    joints: [B2, B3]
    section: leg
    role: leg
    flooded: true
  C2-C3:
    joints: [C2, C3]
    section: leg
    role: leg
    flooded: true
  D2-D3:
    joints: [D2, D3]
    section: leg
    role: leg
    flooded: true
  A2-B3:
    joints: [A2, B3]
    section: brace
    role: brace
    flooded: false
  C2-D3:
    joints: [C2, D3]
    section: brace
    role: brace
    flooded: false
  A2-C3:
    joints: [A2, C3]
    section: brace
    role: brace
    flooded: false
  B2-D3:
    joints: [B2, D3]
    section: brace
    role: brace
    flooded: false
  A3-A4:
    joints: [A3, A4]
    section: leg
    role: leg
    flooded: false
  B3-B4:
    joints: [B3, B4]
    section: leg
    role: leg
    flooded: false
  C3-C4:
    joints: [C3, C4]
    section: leg
    role: leg
    flooded: false
  D3-D4:
    joints: [D3, D4]
    section: leg
    role: leg
    flooded: false
  A4-A5:
    joints: [A4, A5]
    section: leg
    role: leg
    flooded: false
  B4-B5:
    joints: [B4, B5]
    section: leg
    role: leg
    flooded: false
  C4-C5:
    joints: [C4, C5]
    section: leg
    role: leg
    flooded: false
  D4-D5:
    joints: [D4, D5]
    section: leg
    role: leg
    flooded: false
masses: {A4: 100000.0, B4: 100000.0, C4: 100000.0, D4: 100000.0, A5: 175000.0, B5: 175000.0, C5: 175000.0, D5: 175000.0}
supports:
  A0:
    springs: [70000000.0, 70000000.0, 800000000.0, 1100000000.0, 1100000000.0, 300000000.0]
  B0:
    springs: [70000000.0, 70000000.0, 800000000.0, 1100000000.0, 1100000000.0, 300000000.0]
  C0:
    springs: [70000000.0, 70000000.0, 800000000.0, 1100000000.0, 1100000000.0, 300000000.0]
  D0:
    springs: [70000000.0, 70000000.0, 800000000.0, 1100000000.0, 1100000000.0, 300000000.0]
sensors:
  A3x:
    joint: A3
    direction: [1.0, 0.0, 0.0]
    unit: m/s2
  A3y:
    joint: A3
    direction: [0.0, 1.0, 0.0]
    unit: m/s2
  D3x:
    joint: D3
    direction: [1.0, 0.0, 0.0]
    unit: m/s2
  D3y:
    joint: D3
    direction: [0.0, 1.0, 0.0]
    unit: m/s2
  B4x:
    joint: B4
    direction: [1.0, 0.0, 0.0]
    unit: m/s2
  B4y:
    joint: B4
    direction: [0.0, 1.0, 0.0]
    unit: m/s2
  C4x:
    joint: C4
    direction: [1.0, 0.0, 0.0]
    unit: m/s2
  C4y:
    joint: C4
    direction: [0.0, 1.0, 0.0]
    unit: m/s2
environment:
  tide_m: {kind: water_level}
  temperature_c: {kind: temperature}
monitoring: {window_s: 600.0, baseline_windows: 18}
