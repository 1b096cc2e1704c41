"""An LSTM in PyTorch, which reads the inputs of a day and of the days before it. It needs daily data."""

import heliobench
import numpy as np
import pandas as pd
import torch


class Net(torch.nn.Module):
    def __init__(self, x, y, days=4, hidden=16):
        super().__init__()
        self.known, self.days = x, days
        self.level, self.spread = y.mean(), y.std()
        self.lstm = torch.nn.LSTM(x.shape[1], hidden, batch_first=True)
        self.head = torch.nn.Linear(hidden, 1)

    def windows(self, x):
        """Rows x days x inputs, scaled by the training rows. A day that is missing gets their mean."""
        scaled = (pd.concat([x, self.known]) - self.known.mean()) / self.known.std().clip(lower=1e-6)
        scaled = scaled[~scaled.index.duplicated()]
        station, date = x.index.get_level_values("station"), pd.to_datetime(x.index.get_level_values("date"))
        earlier = [(date - pd.Timedelta(days=back)).strftime("%Y-%m-%d") for back in reversed(range(self.days))]
        steps = [scaled.reindex(pd.MultiIndex.from_arrays([station, day])).fillna(0) for day in earlier]
        return torch.tensor(np.stack(steps, axis=1), dtype=torch.float32)

    def forward(self, windows):
        return self.head(self.lstm(windows)[0][:, -1]).squeeze(1)


def fit(x, y, params, seed):
    torch.manual_seed(seed)
    steps = params.pop("steps", 300)
    net = Net(x, y, **params)
    windows, target = net.windows(x), torch.tensor((y.to_numpy() - net.level) / net.spread, dtype=torch.float32)
    optimiser = torch.optim.AdamW(net.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.02, total_steps=steps)
    for batch in torch.randint(len(x), (steps, 64)):
        optimiser.zero_grad()
        torch.nn.functional.mse_loss(net(windows[batch]), target[batch]).backward()
        optimiser.step()
        schedule.step()
    return net


def predict(net, x):
    return net(net.windows(x)).detach().numpy() * net.spread + net.level


heliobench.serve(fit, predict)
