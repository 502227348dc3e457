// Figures from the literature, read second-hand. δ is `gas.rarefaction`, and walls are fully diffuse.

/** [δ, shear over its free-molecular value]. Linearised BGK: Barichello, Camargo, Rodrigues and Siewert, ZAMP 52 (2001). */
export const COUETTE = [
  [0.01, 0.99139801],
  [0.1, 0.92579682],
  [1, 0.60072919],
  [3, 0.35353372],
  [10, 0.14731246],
  [20, 0.080447692],
  [100, 0.017371483],
];

/** [δ, heat flux over its free-molecular value]. Linearised BGK: Thomas, Chang and Siewert, Phys. Fluids 16 (1973). */
export const FOURIER = [
  [0.1, 0.935159],
  [1, 0.640853],
  [10, 0.175788],
];

/**
 * [length in gaps, share of the molecules that pass a plane channel in free flight]. Unrefereed, from the repository
 * foley-photon/cdfoley.com. They agree to 1e-4 with Sharipov and Seleznev, J. Phys. Chem. Ref. Data 27 (1998).
 */
export const CLAUSING = [
  [0.1, 0.9524525],
  [0.5, 0.8047244],
  [1, 0.6843808],
  [2, 0.5420578],
  [5, 0.3564092],
];

/** [δ, flow rate with BGK, with Shakhov]. Unrefereed, from the repository cfdgasman/rarefied-mems-paradoxes. */
export const POISEUILLE = [
  [0.01, 3.04965, 3.051708],
  [0.1, 2.032714, 2.039549],
  [1, 1.538678, 1.553646],
  [10, 2.768644, 2.779899],
  [100, 17.691059, 17.694513],
];

/** [δ, flow rate with Shakhov]. F. Sharipov, J. Micromech. Microeng. (1999); good to about 0.5%. */
export const SHARIPOV = [
  [0.01, 3.05],
  [0.1, 2.038],
  [1, 1.549],
  [10, 2.772],
  [40, 7.695],
];

/** [x in upstream free paths, normalised density]. Argon at Mach 8: H. Alsmeyer, J. Fluid Mech. 74 (1976). */
export const ALSMEYER = [
  [-5.417, 0.0057],
  [-3.906, 0.0303],
  [-2.697, 0.0818],
  [-1.888, 0.1528],
  [-0.921, 0.2925],
  [-0.352, 0.4189],
  [0.423, 0.5895],
  [1.159, 0.756],
  [2.211, 0.9031],
  [3.678, 0.9769],
  [5.382, 0.997],
  [6, 1],
];

/** [place, velocity over the lid's] on the centre lines. DSMC: John, Gu and Emerson, Comput. Fluids (2011). */
export const DSMC_CAVITY = {
  ux: [
    [0.05, -0.0525],
    [0.1415, -0.0808],
    [0.233, -0.1036],
    [0.3246, -0.1234],
    [0.4161, -0.1362],
    [0.5076, -0.1384],
    [0.5992, -0.1187],
    [0.6907, -0.0613],
    [0.7822, 0.0576],
    [0.8737, 0.2584],
    [0.95, 0.5085],
  ],
  uy: [
    [0.0243, 0.0907],
    [0.12, 0.1436],
    [0.2158, 0.1423],
    [0.3116, 0.1094],
    [0.4073, 0.0597],
    [0.5031, 0.0025],
    [0.5989, -0.0572],
    [0.6947, -0.1095],
    [0.7904, -0.1445],
    [0.8862, -0.1443],
    [0.95, -0.1156],
  ],
};

/** The same at Re = 100. Ghia, Ghia and Shin, J. Comput. Phys. 48 (1982). */
export const GHIA_CAVITY = {
  ux: [
    [0.0547, -0.03717],
    [0.0625, -0.04192],
    [0.0703, -0.04775],
    [0.1016, -0.06434],
    [0.1719, -0.1015],
    [0.2813, -0.15662],
    [0.4531, -0.2109],
    [0.5, -0.20581],
    [0.6172, -0.13641],
    [0.7344, 0.00332],
    [0.8516, 0.23151],
    [0.9531, 0.68717],
    [0.9609, 0.73722],
    [0.9688, 0.78871],
    [0.9766, 0.84123],
  ],
  uy: [
    [0.0625, 0.09233],
    [0.0703, 0.10091],
    [0.0781, 0.1089],
    [0.0938, 0.12317],
    [0.1563, 0.16077],
    [0.2266, 0.17507],
    [0.2344, 0.17527],
    [0.5, 0.05454],
    [0.8047, -0.24533],
    [0.8594, -0.22445],
    [0.9063, -0.16914],
    [0.9453, -0.10313],
    [0.9531, -0.08864],
    [0.9609, -0.07391],
    [0.9688, -0.05906],
  ],
};

/**
 * [δ, shear on the inner wall over its free-molecular value, speed at r = 1.5 over the wall's]. A cylinder of radius 1 turns in one of radius 2.
 * Computed for this project from the integral form of the linearised BGK equation, to 1e-4.
 */
export const COAXIAL = [
  [0.1, 0.9883, 0.1178],
  [1, 0.8812, 0.1672],
  [10, 0.3521, 0.3253],
];

/**
 * Argon at 200 K past a cylinder of 0.3048 m, by DSMC: A. J. Lofthouse, PhD thesis, Michigan (2008).
 * [name, molecules/m³, m/s, wall in K, drag in N/m, peak heat flux in W/m²]
 */
export const LOFTHOUSE = [
  ['Mach 10, Kn 0.25', 1.699e19, 2624, 500, 2.092, 5926],
  ['Mach 10, Kn 0.01', 4.247e20, 2624, 500, 40.02, 39130],
  ['Mach 25, Kn 0.25', 1.699e19, 6585, 1500, 13.19, 108200],
];

/** Hard spheres: Y. Sone, Molecular Gas Dynamics (2007). With his k, the rarefaction is 1/(k × `perRarefaction`). */
export const SPHERES = { prandtl: 0.6606945, perRarefaction: 1.270042427 };

/** [k, shear over p U/v₀ between plates at ±U]: Sone, Takata and Ohwada, Eur. J. Mech. B 9, 273 (1990). */
// prettier-ignore
export const SPHERE_COUETTE = [
  [0.1, 0.203], [0.15, 0.2768], [0.2, 0.3384], [0.3, 0.4354], [0.4, 0.5088], [0.6, 0.6132], [0.8, 0.6848], [1, 0.7374],
  [1.5, 0.824], [2, 0.8775], [3, 0.941], [4, 0.9779], [6, 1.0197], [8, 1.0429], [10, 1.0578],
];

/** [k, heat flux over p v₀ t between plates at T (1 ± t)]: Sone (2007). */
// prettier-ignore
export const SPHERE_HEAT = [
  [0.09997, 0.3246], [0.1585, 0.4329], [0.2512, 0.5492], [0.3981, 0.6637], [0.5, 0.717], [0.631, 0.7682],
  [0.9997, 0.8577], [1.585, 0.9304], [2, 0.9609], [2.512, 0.9871], [3.981, 1.03],
  [5, 1.046], [6.31, 1.061], [8, 1.073], [9.997, 1.083],
];

/** [x in upstream free paths, density, velocity, temperature], each from 0 to 1, at Mach 1.59. Read from a plot of T. Ohwada, Phys. Fluids A 5, 217 (1993), to 0.003. */
export const OHWADA = [
  [-5.1272, 0.0218, 0.9613, 0.0553],
  [-2.6052, 0.1315, 0.782, 0.2854],
  [-1.5451, 0.2484, 0.6224, 0.4699],
  [-0.799, 0.3618, 0.4917, 0.6087],
  [-0.0868, 0.4848, 0.3686, 0.7237],
  [0.622, 0.6066, 0.2622, 0.8152],
  [1.3333, 0.7163, 0.1786, 0.8811],
  [2.0795, 0.808, 0.1163, 0.9269],
  [3.1396, 0.896, 0.0601, 0.9641],
  [5.6617, 0.9792, 0.0115, 0.9945],
];

/** [x in upstream free paths, normalised density] in nitrogen at Mach 1.53: H. Alsmeyer, J. Fluid Mech. 74, 497 (1976). The density is a half at x = −0.086. */
// prettier-ignore
export const ALSMEYER_NITROGEN = [
  [-7.567, 0.0097], [-6.601, 0.0226], [-6.023, 0.029], [-5.518, 0.0419], [-5.042, 0.0548],
  [-4.408, 0.0774], [-3.859, 0.1065], [-3.427, 0.1355], [-2.893, 0.1742], [-2.33, 0.2258],
  [-1.955, 0.271], [-1.464, 0.329], [-0.931, 0.3968], [-0.483, 0.4484], [-0.036, 0.5065],
  [0.296, 0.5484], [0.743, 0.5968], [1.089, 0.6355], [1.436, 0.6742], [2.013, 0.7323],
  [2.46, 0.7774], [2.849, 0.8129], [3.672, 0.8613], [4.509, 0.9032], [5.288, 0.9323],
  [6.023, 0.9516], [6.803, 0.9645], [7.625, 0.9774],
];

/** At 300 K: [g/mol, µPa s, mW/(m K), γ]. docs/gases.md names the sources. */
export const MOLECULES = {
  air: [28.96512, 18.52, 26.35, 1.3999],
  nitrogen: [28.0134, 17.88, 25.94, 1.3995],
  oxygen: [31.9988, 20.63, 26.44, 1.3946],
  hydrogen: [2.01588, 8.974, 187.8, 1.4049],
  'carbon-dioxide': [44.0095, 15.01, 16.61, 1.2876],
  water: [18.01528, 9.768, 18.56, 1.3289],
  methane: [16.04246, 11.2, 34.62, 1.3029],
};

/** [length, half-angle in degrees, transmission] of unit inlet radius. Matuda (2015) for the tubes of 2, 4 and 10, and C. D. Foley's tables for the rest. */
export const ROUND_CLAUSING = [
  [0.1, 0, 0.9523989],
  [0.5, 0, 0.8012714],
  [1, 0, 0.6719839],
  [2, 0, 0.514230535],
  [4, 0, 0.356572732],
  [10, 0, 0.190942432],
  [1, 10, 0.7904538],
  [2, 20, 0.8370142],
  [1, 30, 0.9334353],
  [1, 45, 0.97916],
];

/** [δ, G_P] of a long tube with Shakhov's model. Sharipov and Seleznev (1998), table 7. */
export const LONG_TUBE = [
  [0.1, 1.4101],
  [0.2, 1.3911],
  [0.5, 1.4011],
  [1, 1.4758],
  [2, 1.6799],
  [5, 2.3666],
  [10, 3.5749],
  [20, 6.0492],
  [50, 13.495],
];

/** [δ, W at each length] into a vacuum, by DSMC. Varoutis, Valougeorgis, Sazhin and Sharipov (2008), table 1. */
export const SHORT_TUBES = {
  lengths: [0, 1, 10],
  rows: [
    [0.1, 1.014, 0.68, 0.19],
    [1, 1.129, 0.754, 0.198],
    [10, 1.463, 1.062, 0.335],
    [50, 1.534, 1.287, 0.696],
    [100, 1.533, 1.358, 0.874],
    [1000, 1.523, 1.456, 1.143],
  ],
};

/** Mach 20 nitrogen past a blunted 70° cone, by DSMC. Moss, Dogra and Wilmoth, NASA TM-107762 (1993). */
export const MOSS_CONE = {
  density: 1.729e-5,
  velocity: 1502,
  temperature: 13.32,
  drag: 1.625,
  heating: 0.3515,
};
