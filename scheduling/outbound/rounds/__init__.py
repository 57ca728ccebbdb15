"""One vehicle that delivers in the order of production (Cheref, Agnetis, Artigues and Billaut 2016)."""
