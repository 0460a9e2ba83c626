"""For lines that are called by a colour: a shade of it that prints well beside the others."""

_WORDS = {
    "#d7263d": "red roja rojo rouge rossa vermelha rot",
    "#1b6ec2": "blue azul bleue blu blau",
    "#1e9150": "green verde verte grun",
    "#f5c400": "yellow amarilla amarela jaune gialla gelb",
    "#f08200": "orange naranja laranja arancione",
    "#8e44ad": "purple morada roxa",
    "#6f4fc7": "violet violeta viola lilas lilla",
    "#ec7fb0": "pink rosa rose",
    "#c2188b": "magenta",
    "#8b5a2b": "brown cafe marron",
    "#9ba3a9": "silver prata",
    "#76808a": "grey gray gris",
    "#d4a017": "gold",
    "#17b3c9": "aqua cyan",
    "#222222": "black",
}
SHADES = {word: code for code, words in _WORDS.items() for word in words.split()}
