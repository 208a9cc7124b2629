"""What a scenario and a catalogue may say, as frozen models. Validated once; trusted from then on."""
