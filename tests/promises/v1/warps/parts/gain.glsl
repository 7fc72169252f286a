const float GAIN = 0.3;
